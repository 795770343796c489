// The syntax trees of a file's definitions as text, so that the build can parse the prelude once for all compilations.
import type { Position, SourceFile } from '../../source/source-file.js';
import type { Definition, Unit } from './tree.js';

/** The body of a routine is a text within the text, and is unpacked when it is first asked for. */
export function packDefinitions(definitions: Definition[]): string {
  return pack(
    definitions.map((definition) => {
      const routine = routineOf(definition);
      return routine ? { ...definition, source: { ...routine, body: undefined, packedBody: pack(routine.body) } } : definition;
    }),
  );
}

export function unpackDefinitions(text: string, file: SourceFile): Definition[] {
  const definitions = unpack(text, file) as Definition[];
  for (const definition of definitions) {
    const routine = routineOf(definition) as (Unit<'routine'> & { packedBody: string }) | undefined;
    if (routine) Object.assign(definition, { source: new PackedRoutine(routine, routine.packedBody) });
  }
  return definitions;
}

class PackedRoutine implements Unit<'routine'> {
  readonly kind = 'routine';
  readonly parameters;
  readonly result;
  readonly position;
  private unpacked?: Unit;

  constructor(
    heading: Unit<'routine'>,
    private readonly packedBody: string,
  ) {
    this.parameters = heading.parameters;
    this.result = heading.result;
    this.position = heading.position;
  }

  get body(): Unit {
    return (this.unpacked ??= unpack(this.packedBody, this.position.file) as Unit);
  }
}

function routineOf(definition: Definition): Unit<'routine'> | undefined {
  return 'source' in definition && definition.source?.kind === 'routine' ? definition.source : undefined;
}

function pack(tree: object): string {
  return JSON.stringify(tree, (key, value: unknown) => (key === 'position' ? (value as Position).offset : value));
}

function unpack(text: string, file: SourceFile): unknown {
  const tree: unknown = JSON.parse(text);
  restorePositions(tree as Record<string, unknown>, file);
  return tree;
}

function restorePositions(node: Record<string, unknown>, file: SourceFile): void {
  for (const key in node) {
    const part = node[key];
    if (key === 'position') node[key] = file.at(part as number);
    else if (typeof part === 'object' && part) restorePositions(part as Record<string, unknown>, file);
  }
}
