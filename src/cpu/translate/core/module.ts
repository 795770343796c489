// The part of the translator that is the same for every program. It is encoded when the project is built.
import { REGION_SIGNATURE } from '../protocol.js';
import { encodeModule } from '../wasm/module.js';
import { COLD_INTERPRETER, coldInterpreter } from './cold-interpreter.js';
import { entrances } from './dispatcher.js';
import { MODRM_DATA } from './modrm.js';
import { PROFILE_IMPORTS } from './profiling.js';
import { STRING_KERNELS } from './string-kernels.js';

export function encodeCore(): Uint8Array {
  const names = [...[...PROFILE_IMPORTS, ...STRING_KERNELS].map(({ name }) => name), COLD_INTERPRETER];
  const functionIndex = (name: string): number => names.indexOf(name);
  return encodeModule({
    imports: PROFILE_IMPORTS,
    functions: [...STRING_KERNELS, coldInterpreter(functionIndex), ...entrances(functionIndex(COLD_INTERPRETER))],
    tableSignature: REGION_SIGNATURE,
    data: MODRM_DATA,
  });
}
