import type { State } from './state';

const LINUX = 'x86_64-linux-gnu';
const WINDOWS = 'x86_64-pc-windows-msvc';

function example(targets: string[], files: Record<string, string>, hex?: string): State {
  const list = Object.entries(files).map(([name, text]) => ({ name, text }));
  return { files: list, open: 0, targets, flags: '', expand: false, hex };
}

/** By title. The first is open at the start. */
export const EXAMPLES: Readonly<Record<string, State>> = {
  'Padding on two systems': example([LINUX, WINDOWS], {
    'reading.h': `// Edit this, or paste a struct of your own.
#include <stdbool.h>
#include <stdint.h>

struct reading {
    bool     valid;
    long     time;
    uint8_t  channel : 3;
    uint16_t raw : 12;
    double   value;
    char     unit[5];
};

struct batch {
    uint16_t        count;
    struct reading *first;
    uint8_t         flags;
};
`,
  }),
  'C++ classes': example([LINUX, WINDOWS], {
    'shapes.hpp': `// Bases, hidden pointers, and padding that only one ABI reuses.
#include <string>

class Shape {
public:
    virtual double area() const = 0;
protected:
    int id;
};

struct Named {
    std::string name;
};

class Circle : public Shape, public virtual Named {
    float radius;
};
`,
  }),
  'Bit-fields and byte order': example(
    ['cortex-m4', 'powerpc-linux-gnu'],
    {
      'frame.h': `// Each target fills a byte from its own end.
#include <stdint.h>

struct __attribute__((packed)) frame {
    uint8_t  version : 3;
    uint8_t  urgent : 1;
    uint8_t  kind : 4;
    uint16_t sequence : 11;
    uint16_t : 5;
    uint32_t sender;
    uint8_t  payload[];
};
`,
    },
    '5a 01 02 c0 a8 00 07',
  ),
  'A union on a microcontroller': example(['atmega328p', 'esp32'], {
    'event.h': `#include <stdint.h>

enum kind { KEY, TIMER, SAMPLE };

struct event {
    enum kind kind;
    union {
        char key;
        long deadline;
        struct { int16_t x, y, z; } sample;
    };
    void (*done)(struct event *);
};
`,
  }),
  'System headers and includes': example([LINUX, 'i686-linux-gnu'], {
    'peer.h': `// The C library is built in.
// Other files are found among the tabs.
#include <netinet/in.h>
#include <sys/time.h>
#include "config.h"

struct peer {
    char               name[NAME_LENGTH];
    struct sockaddr_in address;
    struct timeval     last_seen;
    size_t             bytes_sent;
};
`,
    'config.h': `// Try -DNAME_LENGTH=16 as a flag.
#ifndef NAME_LENGTH
#define NAME_LENGTH 10
#endif
`,
  }),
  'The layout language': example([LINUX], {
    'packet.layout': `// A small language for generated input.
// The name comes before the type.
const WORDS = 3

Header = struct {
    tag u8,
    length u32,
    flags u16:5,
}

Packet = @pragma_pack(2) struct {
    kind u8,
    header Header,
    body [WORDS]u64,
}
`,
  }),
};
