import { resolve } from 'node:path';
import ts from 'typescript';
import type { Entry } from '../entries.ts';

/** Something that users can import. */
export interface Export {
  specifier: string;
  name: string;
  /** A type's options, props, fields or methods, less those that it has from another exported type. */
  members: string[];
  /** The strings that it or its members may be, and the fields of parameters that have no exported type. */
  details: string[];
}

function createProgram(sources: string[]): ts.Program {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  return ts.createProgram(sources, options);
}

const partsOf = (type: ts.Type): ts.Type[] => (type.isUnion() ? type.types : [type]);

/** Asks TypeScript what the entries export. What several of them export is listed under the first. */
export function listExports(entries: ReadonlyArray<Pick<Entry, 'specifier' | 'source'>>): Export[] {
  const program = createProgram(entries.map(({ source }) => source));
  const checker = program.getTypeChecker();
  const exported = new Map<ts.Symbol, Pick<Export, 'specifier' | 'name'>>();
  for (const { specifier, source } of entries) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(source)!)!;
    for (const alias of checker.getExportsOfModule(module)) {
      const symbol = alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
      if (!exported.has(symbol)) exported.set(symbol, { specifier, name: alias.name });
    }
  }
  const exportedNodes = new Set<ts.Node>([...exported.keys()].flatMap((s) => s.declarations ?? []));

  /** Whether we wrote a property, and in no exported type but `owner`. Symbols are only type marks. */
  function belongsTo(owner: ts.Symbol, { name, declarations = [] }: ts.Symbol): boolean {
    return declarations.some((node) => {
      if (name.startsWith('__@') || node.getSourceFile().isDeclarationFile) return false;
      const home = ts.findAncestor(node, (ancestor) => exportedNodes.has(ancestor));
      return !home || owner.declarations!.some((declaration) => declaration === home);
    });
  }

  function propertiesOf(owner: ts.Symbol, type: ts.Type): ts.Symbol[] {
    return partsOf(type)
      .flatMap((part) => checker.getPropertiesOfType(part))
      .filter((property) => belongsTo(owner, property));
  }

  function detailsOf(owner: ts.Symbol, type: ts.Type): string[] {
    const strings = partsOf(type).flatMap((part) => (part.isStringLiteral() ? [part.value] : []));
    const fields = partsOf(type)
      .flatMap((part) => part.getCallSignatures())
      .flatMap(({ parameters }) => parameters.map((each) => checker.getTypeOfSymbol(each)))
      .flatMap(partsOf)
      .filter(({ flags, symbol }) => flags & ts.TypeFlags.Object && !exported.has(symbol))
      .flatMap((parameter) => propertiesOf(owner, parameter));
    const isListedElsewhere = type.aliasSymbol !== owner && exported.has(type.aliasSymbol!);
    return isListedElsewhere ? [] : [...strings, ...fields.map(({ name }) => name)];
  }

  return [...exported].map(([symbol, place]) => {
    const isType = !(symbol.flags & ts.SymbolFlags.Value);
    const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
    const members = isType ? propertiesOf(symbol, type) : [];
    const types = [type, ...members.map((member) => checker.getTypeOfSymbol(member))];
    return {
      ...place,
      members: [...new Set(members.map(({ name }) => name))],
      details: [...new Set(types.flatMap((each) => detailsOf(symbol, each)))],
    };
  });
}
