import { join } from 'node:path';
import ts from 'typescript';

const HIDDEN = ts.ModifierFlags.Private | ts.ModifierFlags.Protected;

/** The library's exports, types included, and the public members of its classes and interfaces. */
export function* exportNames({ root }) {
  const entry = join(root, 'dist/src/index.d.ts');
  const program = ts.createProgram([entry], {
    module: ts.ModuleKind.NodeNext,
    types: [],
    lib: ['lib.es5.d.ts'],
  });
  const checker = program.getTypeChecker();
  const isOursAndPublic = (declaration) =>
    !declaration.getSourceFile().fileName.includes('/node_modules/') &&
    !(ts.getCombinedModifierFlags(declaration) & HIDDEN);

  const library = checker.getSymbolAtLocation(program.getSourceFile(entry));
  for (const exported of checker.getExportsOfModule(library)) {
    yield `export ${exported.name}`;
    const isAlias = exported.flags & ts.SymbolFlags.Alias;
    const symbol = isAlias ? checker.getAliasedSymbol(exported) : exported;
    if (!(symbol.flags & ts.SymbolFlags.Type)) continue;
    for (const member of checker.getDeclaredTypeOfSymbol(symbol).getProperties()) {
      if (member.name.startsWith('#') || !member.declarations?.some(isOursAndPublic)) continue;
      yield `export ${exported.name}.${member.name}`;
    }
  }
}
