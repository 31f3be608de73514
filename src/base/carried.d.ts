/** Written by scripts/build/for-bundlers.ts. */
declare module '#carried/*' {
  export const carried: import('./unpacking').Carried;
}
