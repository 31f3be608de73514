// Real C++ libraries, each with the headers that its users include.

import { existsSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

export interface CppProject {
  name: string;
  /** Under `$PROJECTS`: a checkout of this repository on GitHub, by its last name. */
  repository?: string;
  /** Debian's. It is installed, or unpacked in `$PROJECTS/debian`. */
  debian?: string;
  /** Within the checkout, or within usr/include. */
  folders?: readonly string[];
  headers: string;
  flags?: readonly string[];
}

// biome-ignore format: a table
export const CPP_PROJECTS: readonly CppProject[] = [
  { name: 'Dear ImGui', repository: 'ocornut/imgui', folders: ['.'], headers: 'imgui.h imgui_internal.h' },
  { name: 'rplidar_sdk', repository: 'Slamtec/rplidar_sdk', folders: ['sdk/include', 'sdk/src'], headers: 'sdkcommon.h hal/abs_rxtx.h hal/thread.h hal/locker.h hal/event.h hal/socket.h rplidar.h sl_lidar.h sl_lidar_driver.h sl_async_transceiver.h' },
  { name: 'Box2D', debian: 'libbox2d-dev', headers: 'box2d/box2d.h box2d/b2_rope.h box2d/b2_time_of_impact.h' },
  { name: 'Bullet', debian: 'libbullet-dev', folders: ['bullet'], headers: 'btBulletDynamicsCommon.h BulletSoftBody/btSoftBody.h' },
  { name: 'SFML', debian: 'libsfml-dev', headers: 'SFML/Graphics.hpp SFML/Audio.hpp SFML/Network.hpp' },
  { name: 'Irrlicht', debian: 'libirrlicht-dev', folders: ['irrlicht'], headers: 'irrlicht.h' },
  { name: 'Assimp', debian: 'libassimp-dev', headers: 'assimp/scene.h assimp/Importer.hpp assimp/Exporter.hpp assimp/DefaultLogger.hpp assimp/IOSystem.hpp' },
  { name: 'TinyXML-2', debian: 'libtinyxml2-dev', headers: 'tinyxml2.h' },
  { name: 'pugixml', debian: 'libpugixml-dev', headers: 'pugixml.hpp' },
  { name: 'JsonCpp', debian: 'libjsoncpp-dev', folders: ['jsoncpp'], headers: 'json/json.h' },
  { name: 'yaml-cpp', debian: 'libyaml-cpp-dev', headers: 'yaml-cpp/yaml.h' },
  { name: 'LevelDB', debian: 'libleveldb-dev', headers: 'leveldb/db.h leveldb/env.h leveldb/cache.h leveldb/write_batch.h leveldb/table.h' },
  { name: 'GLM', debian: 'libglm-dev', headers: 'glm/glm.hpp glm/gtc/quaternion.hpp' },
  { name: 'FLTK', debian: 'libfltk1.3-dev', headers: 'FL/Fl.H FL/Fl_Double_Window.H FL/Fl_Text_Editor.H FL/Fl_Tree.H FL/Fl_Table_Row.H FL/Fl_File_Chooser.H FL/Fl_Help_Dialog.H' },
  { name: 'OpenCV', debian: 'libopencv-core-dev', folders: ['opencv4', 'x86_64-linux-gnu/opencv4'], headers: 'opencv2/core.hpp' },
  { name: 'OGRE', debian: 'libogre-1.12-dev', folders: ['OGRE'], headers: 'Ogre.h' },
  { name: 'Poco', debian: 'libpoco-dev', headers: 'Poco/Net/HTTPServer.h Poco/Logger.h Poco/JSON/Parser.h Poco/Util/Application.h Poco/DateTime.h' },
  { name: 'Qt', debian: 'qtbase5-dev', folders: ['x86_64-linux-gnu/qt5'], headers: 'QtWidgets/QtWidgets', flags: ['-fPIC'] },
  { name: 'Protocol Buffers', debian: 'libprotobuf-dev', headers: 'google/protobuf/descriptor.pb.h google/protobuf/dynamic_message.h' },
  { name: 'Xerces-C++', debian: 'libxerces-c-dev', headers: 'xercesc/dom/DOM.hpp xercesc/parsers/XercesDOMParser.hpp xercesc/parsers/SAXParser.hpp' },
  { name: 'Eigen', debian: 'libeigen3-dev', folders: ['eigen3'], headers: 'Eigen/Core Eigen/Geometry', flags: ['-DEIGEN_DONT_VECTORIZE'] },
];

export function isAtHand(project: CppProject): boolean {
  try {
    const { flags } = inputOf(project);
    const folders = ['/usr/include', ...flags.flatMap((flag) => (flag.startsWith('-I') ? flag.slice(2) : []))];
    return folders.some((folder) => existsSync(join(folder, project.headers.split(' ')[0])));
  } catch {
    return false;
  }
}

/** Whatever is found in /usr/include counts as the system's, and is not compared. */
function linkedFolder(root: string, headers: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'layout-wasm-project-'));
  process.once('exit', () => rmSync(folder, { recursive: true }));
  for (const name of new Set(headers.split(' ').map((header) => header.split('/')[0])))
    symlinkSync(join(root, name), join(folder, name));
  return folder;
}

export function inputOf({ name, repository, folders = [], headers, flags = [] }: CppProject): {
  source: string;
  flags: string[];
} {
  const under = (path: string): string => resolve(process.env.PROJECTS ?? '.', path);
  const unpacked = under('debian/usr/include');
  const root =
    repository === undefined ? (existsSync(unpacked) ? unpacked : '/usr/include') : under(repository.split('/')[1]);
  if (!existsSync(root)) throw new Error(`${name} is not in ${root}`);
  const paths = [...folders.map((folder) => join(root, folder)), ...(root === unpacked ? [root] : [])];
  if (paths.length === 0) paths.push(linkedFolder(root, headers));
  return {
    source: headers.replace(/\S+ ?/g, (header) => `#include <${header.trim()}>\n`),
    flags: [...flags, ...paths.map((path) => `-I${path}`)],
  };
}
