/** What a Python module may define, found without running it. Every doubt counts in its favour. */

export interface ModuleNames {
  /** Those that a top-level def makes. */
  functions: string[];
  /** Every name that could be bound at the top level. */
  possible: Set<string>;
}

interface Statement {
  indent: number;
  /** Without comments, and with every string emptied. */
  text: string;
}

const TOKEN =
  /#[^\n]*|"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\[^]|[^\\"\n])*"|'(?:\\[^]|[^\\'\n])*'|\\\n|[^#"'\\\n()[\]{}]+|[^]/g;
const NAME = /(?<![.\p{ID_Continue}])[\p{ID_Start}_]\p{ID_Continue}*/gu;
const DEFINITION = /^(?:async\s+)?(def|class)\s+(\p{ID_Continue}+)/u;
const MAKES_NAMES =
  /\bimport\s*\*|\b(__getattr__|__dict__|__globals__|f_globals|globals|locals|vars|exec|eval|setattr|modules)\b/;

/** Nothing, where the module could define any name or is not understood. */
export function namesInModule(python: string): ModuleNames | undefined {
  const statements = statementsOf(python);
  if (!statements || statements.some(({ text }) => MAKES_NAMES.test(text))) return undefined;
  const functions: string[] = [];
  const possible = new Set<string>();
  const addAll = (text: string): void => {
    for (const [word] of text.matchAll(NAME)) possible.add(word);
  };
  let definitionIndent = Infinity;
  for (const { indent, text } of statements) {
    if (indent > definitionIndent) {
      if (/\bglobal\b/.test(text)) addAll(text);
      continue;
    }
    const [, keyword, name] = DEFINITION.exec(text) ?? [];
    definitionIndent = name ? indent : Infinity;
    if (name && keyword === 'def') functions.push(name);
    // A definition's parameters are its own, unless its line also binds names outside it.
    addAll(name && !/:=|\bglobal\b/.test(text) ? name : text);
  }
  return { functions, possible };
}

function statementsOf(python: string): Statement[] | undefined {
  const lines: string[] = [];
  let line = '';
  let depth = 0;
  const source = `${python.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n')}\n\n`;
  for (const [token] of source.matchAll(TOKEN)) {
    if (['"', "'", '\\'].includes(token)) return undefined;
    depth += Number(/^[([{]/.test(token)) - Number(/^[)\]}]/.test(token));
    if (token === '\n' && depth === 0) {
      lines.push(line);
      line = '';
    } else if (!token.startsWith('#')) {
      line += /^["']/.test(token) ? '""' : token.replace(/\\?\n/, ' ');
    }
  }
  return depth === 0 ? lines.filter((text) => text.trim()).map(statementOf) : undefined;
}

/** Python counts indentation from the last form feed, and reads names in their NFKC form. */
function statementOf(line: string): Statement {
  const margin = line.slice(0, line.length - line.trimStart().length);
  return {
    indent: margin.length - margin.lastIndexOf('\f') - 1,
    text: line.trim().normalize('NFKC'),
  };
}
