#include <stdbool.h>
#include <stdint.h>

struct particle {
    float x, y;
    int16_t speed[2];
    unsigned bounces : 5;
    bool is_resting : 1;
};

struct world {
    uint64_t ticks;
    uint32_t count;
    struct particle particles[] __attribute__((counted_by(count)));
};
