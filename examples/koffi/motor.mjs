// Passes a struct with bit-fields to a shared library. koffi has no bit-fields, so it is given the bytes.
//
//   cc -shared -fPIC motor.c -o libmotor.so
//   node motor.mjs ./libmotor.so

import { readFileSync } from 'node:fs';
import koffi from 'koffi';
import { codec, toJson } from 'layout-wasm';

const header = readFileSync(new URL('motor.h', import.meta.url));
// With no target, the layout is this machine's.
const motor = codec(header, { lang: 'c', type: 'motor', strings: true });
const reverse = koffi.load(process.argv[2]).func('void motor_reverse(void *motor)');

const bytes = motor.encode({ mode: 'FORWARD', is_braking: 0, torque: 700, steps: 2 ** 32 - 1, label: 'motor 1' });
reverse(bytes);
console.log(toJson(motor.decode(bytes)));
