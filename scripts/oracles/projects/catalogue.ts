// The projects, each with the headers that its users include. The headers that a project asks its user to write are
// in config/NAME, which is searched first.

import type { PlatformName } from './platforms';

interface Setting {
  /** Include folders within the packages or repositories; `*` stands for any part of a name. */
  folders?: readonly string[];
  /** For the compiler and for us alike. */
  flags?: readonly string[];
}

export interface Project extends Setting {
  name: string;
  /** Debian's. Their folders in /usr/include need no mention. */
  packages?: readonly string[];
  /** On GitHub. */
  repositories?: readonly string[];
  headers: readonly string[];
  /** What is added on one platform. */
  on?: Partial<Record<PlatformName, Setting>>;
}

type Extras = Pick<Project, 'folders' | 'flags' | 'on'>;

/** `a/{b,c}.h` stands for two headers, as in a shell. */
function headerList(text: string): string[] {
  return text.split(/\s+/).flatMap((word) => {
    const [before, choices = '', after = ''] = word.split(/[{}]/);
    return choices.split(',').map((choice) => before + choice + after);
  });
}

function debian(name: string, packages: string, headers: string, extras: Extras = {}): Project {
  return { name, packages: packages.split(' '), headers: headerList(headers), ...extras };
}

function github(name: string, repositories: string, headers: string, extras: Extras = {}): Project {
  return { name, repositories: repositories.split(' '), headers: headerList(headers), folders: ['.'], ...extras };
}

function under(folder: string): Extras {
  return { folders: [`usr/include/${folder}`] };
}

const CORTEX_M0 = ['-mcpu=cortex-m0plus', '-mthumb'];
const CORTEX_M4 = ['-mcpu=cortex-m4', '-mthumb', '-mfpu=fpv4-sp-d16', '-mfloat-abi=hard'];
const NO_X86 = { flags: ['-DSDL_DISABLE_IMMINTRIN_H'] };

function onPosix(setting: Setting): Project['on'] {
  return { glibc64: setting, glibc32: setting, apple: setting };
}

export const PROJECTS: readonly Project[] = [
  debian('alsa', 'libasound2-dev', 'alsa/asoundlib.h alsa/pcm_external.h'),
  debian('bzip2', 'libbz2-dev', 'bzlib.h'),
  debian('c-ares', 'libc-ares-dev', 'ares.h'),
  debian('capstone', 'libcapstone-dev', 'capstone/capstone.h'),
  debian('cglm', 'libcglm-dev', 'cglm/{cglm,struct}.h'),
  debian('cjson', 'libcjson-dev', 'cjson/cJSON.h'),
  debian('curl', 'libcurl4-openssl-dev', 'curl/{curl,mprintf}.h'),
  debian('enet', 'libenet-dev', 'enet/enet.h'),
  debian('expat', 'libexpat1-dev', 'expat.h'),
  debian(
    'ffmpeg',
    'libavformat-dev libavcodec-dev libavutil-dev',
    'libavformat/avformat.h libavcodec/{avcodec,bsf}.h libavutil/{opt,pixdesc,intreadwrite,hwcontext}.h',
  ),
  debian('flac', 'libflac-dev', 'FLAC/all.h'),
  debian(
    'freetype',
    'libfreetype-dev',
    'ft2build.h freetype/{freetype,ftglyph,ftcache,ftmm,tttables}.h',
    under('freetype2'),
  ),
  debian('glfw', 'libglfw3-dev', 'GLFW/glfw3.h', { flags: ['-DGLFW_INCLUDE_NONE'] }),
  debian('glib', 'libglib2.0-dev', 'glib.h glib-object.h', {
    folders: ['usr/include/glib-2.0', 'usr/lib/*/glib-2.0/include'],
  }),
  debian('gnutls', 'libgnutls28-dev', 'gnutls/{gnutls,x509,crypto,abstract}.h'),
  debian('hiredis', 'libhiredis-dev', 'hiredis/{hiredis,async}.h'),
  debian('jansson', 'libjansson-dev', 'jansson.h'),
  debian('json-c', 'libjson-c-dev', 'json-c/json.h'),
  debian('libarchive', 'libarchive-dev', 'archive.h archive_entry.h'),
  debian('libcbor', 'libcbor-dev', 'cbor.h'),
  debian('libelf', 'libelf-dev', 'libelf.h gelf.h'),
  debian('libev', 'libev-dev', 'ev.h'),
  debian(
    'libevent',
    'libevent-dev',
    'event2/{event,event_struct,buffer,bufferevent,bufferevent_struct,http,http_struct,dns}.h',
  ),
  debian('libgit2', 'libgit2-dev', 'git2.h'),
  debian('libjpeg', 'libjpeg62-turbo-dev', 'stdio.h jpeglib.h jerror.h'),
  debian('libmodbus', 'libmodbus-dev', 'modbus/modbus.h'),
  debian('libpng', 'libpng-dev', 'png.h', under('libpng16')),
  debian('libssh2', 'libssh2-1-dev', 'libssh2.h libssh2_{sftp,publickey}.h'),
  debian('libtiff', 'libtiff-dev', 'tiffio.h'),
  debian('liburing', 'liburing-dev', 'liburing.h'),
  debian('libusb', 'libusb-1.0-0-dev', 'libusb-1.0/libusb.h'),
  debian('libuv', 'libuv1-dev', 'uv.h'),
  debian('libwebp', 'libwebp-dev', 'webp/{decode,encode,mux,demux}.h'),
  debian('libxml2', 'libxml2-dev libicu-dev', 'libxml/{parser,xpath,xmlreader}.h', under('libxml2')),
  debian('lmdb', 'liblmdb-dev', 'lmdb.h'),
  debian('lua', 'liblua5.4-dev', 'lua.h lauxlib.h lualib.h', under('lua5.4')),
  debian('lz4', 'liblz4-dev', 'lz4.h lz4{hc,frame}.h'),
  debian('maxminddb', 'libmaxminddb-dev', 'maxminddb.h'),
  debian('mbedtls', 'libmbedtls-dev', 'mbedtls/{ssl,entropy,ctr_drbg,x509_crt,gcm,sha256,net_sockets}.h psa/crypto.h'),
  debian('microhttpd', 'libmicrohttpd-dev', 'microhttpd.h'),
  debian('mosquitto', 'libmosquitto-dev', 'mosquitto.h mqtt_protocol.h'),
  debian('msgpack', 'libmsgpack-dev', 'msgpack.h'),
  debian('nghttp2', 'libnghttp2-dev', 'nghttp2/nghttp2.h'),
  debian('opencl', 'opencl-c-headers', 'CL/{cl,cl_ext}.h', { flags: ['-DCL_TARGET_OPENCL_VERSION=300'] }),
  debian('openssl', 'libssl-dev', 'openssl/{ssl,evp,x509v3,sha,aes,err}.h'),
  debian('pcap', 'libpcap0.8-dev', 'pcap/{pcap,sll,usb,vlan}.h'),
  debian('pcre2', 'libpcre2-dev', 'pcre2.h pcre2posix.h', { flags: ['-DPCRE2_CODE_UNIT_WIDTH=8'] }),
  debian('protobuf-c', 'libprotobuf-c-dev', 'protobuf-c/protobuf-c.h'),
  debian('sdl2', 'libsdl2-dev', 'SDL.h', {
    ...under('SDL2'),
    // The package is configured for x86.
    on: { ...onPosix(NO_X86), newlib: NO_X86 },
  }),
  debian('sndfile', 'libsndfile1-dev', 'sndfile.h'),
  debian('sodium', 'libsodium-dev', 'sodium.h'),
  debian('sqlite', 'libsqlite3-dev', 'sqlite3.h sqlite3ext.h'),
  debian('stb', 'libstb-dev', 'stb/stb_{image,rect_pack,truetype,ds}.h', {
    flags: ['-DSTB_IMAGE_IMPLEMENTATION', '-DSTB_TRUETYPE_IMPLEMENTATION'],
  }),
  debian('vorbis', 'libvorbis-dev libogg-dev', 'vorbis/{vorbisfile,vorbisenc}.h'),
  debian('vulkan', 'libvulkan-dev', 'vulkan/vulkan.h', { on: { mingw: { flags: ['-DVK_USE_PLATFORM_WIN32_KHR'] } } }),
  debian('websockets', 'libwebsockets-dev libssl-dev libcap-dev', 'libwebsockets.h'),
  debian('xxhash', 'libxxhash-dev', 'xxhash.h', { flags: ['-DXXH_INLINE_ALL'] }),
  debian('xz', 'liblzma-dev', 'lzma.h'),
  debian('yaml', 'libyaml-dev', 'yaml.h'),
  debian('zeromq', 'libzmq3-dev', 'zmq.h'),
  debian('zlib', 'zlib1g-dev', 'zlib.h'),
  debian('zstd', 'libzstd-dev', 'zstd.h zdict.h', { flags: ['-DZSTD_STATIC_LINKING_ONLY'] }),

  github('cmsis', 'ARM-software/CMSIS_6', 'cmsis_os2.h Driver_{CAN,ETH_MAC,Flash,MCI,SPI,USART,USBD,WiFi}.h', {
    folders: ['CMSIS/Driver/Include', 'CMSIS/RTOS2/Include'],
  }),
  github('cmsis-dsp', 'ARM-software/CMSIS-DSP ARM-software/CMSIS_6', 'arm_math.h', {
    folders: ['Include', 'CMSIS/Core/Include'],
    on: {
      ...onPosix({ flags: ['-D__GNUC_PYTHON__', '-DARM_MATH_NEON'] }),
      mingw: { flags: ['-D__GNUC_PYTHON__'] },
      newlib: { flags: CORTEX_M4 },
    },
  }),
  github('fatfs', 'abbrev/fatfs', 'ff.h diskio.h', { folders: ['source'] }),
  github('freertos', 'FreeRTOS/FreeRTOS-Kernel', 'FreeRTOS.h {task,queue,semphr,timers,event_groups,stream_buffer}.h', {
    folders: ['include'],
    on: {
      ...onPosix({ folders: ['portable/ThirdParty/GCC/Posix'] }),
      mingw: { folders: ['portable/MSVC-MingW'] },
      newlib: { folders: ['portable/GCC/ARM_CM4F'], flags: [...CORTEX_M4, '-DconfigUSE_NEWLIB_REENTRANT=1'] },
    },
  }),
  github('littlefs', 'littlefs-project/littlefs', 'lfs.h lfs_util.h bd/lfs_{rambd,filebd}.h'),
  github('lvgl', 'lvgl/lvgl', 'lvgl.h', { folders: ['.', 'include'], flags: ['-DLV_CONF_SKIP'] }),
  github(
    'lwip',
    'lwip-tcpip/lwip',
    'lwip/{netif,tcp,udp,dhcp,dns,api,sockets,netdb,stats,etharp}.h lwip/prot/{tcp,dhcp,icmp6,nd6}.h lwip/priv/tcp_priv.h',
    { folders: ['src/include'] },
  ),
  github('mavlink', 'mavlink/c_library_v2', 'common/mavlink.h'),
  github('mongoose', 'cesanta/mongoose', 'mongoose.h', { on: { newlib: { flags: ['-DMG_ARCH=MG_ARCH_ARMGCC'] } } }),
  github('nanopb', 'nanopb/nanopb', 'pb.h pb_{common,encode,decode}.h'),
  github(
    'pico-sdk',
    'raspberrypi/pico-sdk',
    'pico/{stdlib,sync,multicore,util/queue}.h hardware/{dma,pio,i2c,spi,pwm,clocks,structs/usb}.h boot/{uf2,picoboot}.h',
    {
      folders: ['src/common/*/include', 'src/rp2040/*/include', 'src/rp2_common/*/include'],
      flags: ['-DPICO_RP2040=1', '-DPICO_ON_DEVICE=1'],
      on: { newlib: { flags: CORTEX_M0 } },
    },
  ),
  github('stm32f4', 'STMicroelectronics/cmsis_device_f4 ARM-software/CMSIS_6', 'stm32f4xx.h', {
    folders: ['Include', 'CMSIS/Core/Include'],
    flags: ['-DSTM32F407xx'],
    on: { newlib: { flags: CORTEX_M4 } },
  }),
  github('threadx', 'eclipse-threadx/threadx', 'tx_api.h', {
    folders: ['common/inc'],
    on: {
      ...onPosix({ folders: ['ports/linux/gnu/inc'] }),
      mingw: { folders: ['ports/win32/vs_2019/inc'] },
      newlib: { folders: ['ports/cortex_m4/gnu/inc'], flags: CORTEX_M4 },
    },
  }),
  github('tinyusb', 'hathach/tinyusb', 'tusb.h class/{audio/audio,video/video}.h device/dcd.h', { folders: ['src'] }),
];
