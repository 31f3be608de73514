#include "world.h"

// Takes a fresh page, as malloc does when it runs out.
__attribute__((export_name("new_page"))) void *new_page(void) {
    return (void *)(__builtin_wasm_memory_grow(0, 1) * 65536);
}

__attribute__((export_name("step"))) void step(struct world *world) {
    world->ticks++;
    for (uint32_t index = 0; index < world->count; index++) {
        struct particle *particle = &world->particles[index];
        particle->x += particle->speed[0];
        particle->y += particle->speed[1];
        if (particle->y < 0) {
            particle->y = -particle->y;
            particle->speed[1] = -particle->speed[1];
            particle->bounces++;
        }
        particle->is_resting = particle->speed[0] == 0 && particle->speed[1] == 0;
    }
}
