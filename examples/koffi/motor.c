#include "motor.h"

void motor_reverse(struct motor *motor) {
    motor->mode = motor->mode == FORWARD ? BACKWARD : FORWARD;
    motor->is_braking = !motor->is_braking;
    motor->torque = -motor->torque;
    motor->steps++;
    motor->label[0] = 'M';
}
