#include <stdint.h>

enum mode { STOPPED, FORWARD, BACKWARD };

struct motor {
    enum mode mode : 2;
    unsigned is_braking : 1;
    int torque : 11;
    uint64_t steps : 40;
    char label[8];
};

void motor_reverse(struct motor *motor);
