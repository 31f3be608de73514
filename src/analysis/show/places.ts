import type { Program } from '../../core/program';
import type { SourcePlace } from '../types';

export function sourcePlace(program: Program, position: number): SourcePlace {
  const { file, line, column } = program.placeOf(position);
  return { file, line, column };
}
