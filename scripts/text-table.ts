/** The source of a table of long texts. Each is behind a getter, so that the command can read it on demand. */
export function textTable(texts: [name: string, text: string][]): string {
  const getters = texts.map(([name, text]) => `  get ${JSON.stringify(name)}() { return ${JSON.stringify(text)}; },\n`);
  return `{\n${getters.join('')}}`;
}

/** Finds the literals in such a source. */
export const TEXT_IN_TABLE = /(?<=^ {2}get "[^"]*"\(\) \{ return )"[^\n]*"(?=; \},$)/gm;
