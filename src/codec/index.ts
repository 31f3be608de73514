// The part of the library that a host may load late.

export { codec } from './codec';
export { parseHex } from './hex/hex';
