// The type checker, and the questions about names that are put to it. Only its public methods are used.
import ts from 'typescript';
import type { Answers } from './answers';
import * as emitted from './emitted-type';

const F = ts.TypeFlags;

/** What is known of a symbol without its checker. */
type Named = Pick<ts.Symbol, 'name' | 'flags' | 'declarations' | 'valueDeclaration'>;

export class Types {
  private created: ts.TypeChecker | undefined;

  constructor(
    private readonly program: ts.Program,
    private readonly answers: Answers,
  ) {}

  get checker(): ts.TypeChecker {
    return (this.created ??= this.program.getTypeChecker());
  }

  moduleOf(specifier: ts.StringLiteralLike): ts.SourceFile | undefined {
    const symbol = this.checker.getSymbolAtLocation(specifier);
    // A module that a `declare module` block describes has no file of its own.
    return symbol && (symbol.declarations?.find(ts.isSourceFile) ?? symbol.declarations?.[0]?.getSourceFile());
  }

  /** The file that declares an export of a JavaScript file, where the declarations beside that are in the program. */
  fileDeclaring(javaScript: string, name: string): string | undefined {
    const file = this.program.getSourceFile(javaScript.replace(/\.([cm]?)js$/, '.d.$1ts'));
    const module = file && this.checker.getSymbolAtLocation(file);
    return (
      module && this.checker.tryGetMemberInModuleExports(name, module)?.declarations?.[0]?.getSourceFile().fileName
    );
  }

  /** What a name stands for, through imports. */
  symbolOf(node: ts.Node): Named | undefined {
    return this.answers.to('symbol', node, () => {
      const symbol = this.checkersSymbolOf(node);
      if (!symbol) return undefined;
      const { name, flags, declarations, valueDeclaration } = symbol;
      return { name, flags, declarations, valueDeclaration };
    });
  }

  /** Like `symbolOf`, for further questions to the checker. */
  checkersSymbolOf(name: ts.Node): ts.Symbol | undefined {
    const symbol = this.checker.getSymbolAtLocation(name);
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** Likewise for the name of a type or a base. The checker would work out the type of `stream` for `stream.Readable`. */
  symbolOfType(name: ts.Node): ts.Symbol | undefined {
    if (!ts.isPropertyAccessExpression(name)) return this.checkersSymbolOf(name);
    const owner = this.symbolOfType(name.expression);
    const isNamespace = owner && owner.flags & ts.SymbolFlags.Module;
    const member = isNamespace ? this.checker.tryGetMemberInModuleExports(name.name.text, owner) : undefined;
    return member && member.flags & ts.SymbolFlags.Class ? member : this.checkersSymbolOf(name);
  }

  /** Whether a name is declared, and not as a class. */
  isErased(name: ts.EntityName): boolean {
    return this.answers.to('erased', name, () => {
      const symbol = this.checkersSymbolOf(name);
      return symbol?.declarations?.[0] !== undefined && !this.isConstructor(symbol);
    });
  }

  emittedReference(name: ts.EntityName): emitted.EmittedType {
    return this.answers.to('emitted', name, () => this.findEmitted(name));
  }

  private findEmitted(name: ts.EntityName): emitted.EmittedType {
    const symbol = this.checkersSymbolOf(name);
    if (!symbol?.declarations?.length) return { kind: 'unresolved', name };
    if (this.isConstructor(symbol)) return this.isTypeOnly(name) ? emitted.TYPE_ONLY : { kind: 'reference', name };
    if (symbol.flags & ts.SymbolFlags.TypeParameter) return emitted.erased('Object', 'is a type parameter');
    const type = this.checker.getDeclaredTypeOfSymbol(symbol);
    const all = (flags: ts.TypeFlags): boolean =>
      (type.isUnion() ? type.types : [type]).every((part) => (part.flags & flags) !== 0);
    if (all(F.StringLike)) return emitted.primitive('String');
    if (all(F.NumberLike)) return emitted.primitive('Number');
    if (all(F.BooleanLike)) return emitted.primitive('Boolean');
    if (all(F.BigIntLike)) return emitted.primitive('BigInt');
    if (all(F.ESSymbolLike)) return emitted.primitive('Symbol');
    if (all(F.VoidLike | F.Null | F.Never)) return emitted.NOTHING;
    if (type.flags & F.Object && type.getCallSignatures().length > 0) return emitted.FUNCTION;
    if (this.checker.isArrayType(type) || this.checker.isTupleType(type)) return emitted.ARRAY;
    return symbol.flags & ts.SymbolFlags.Interface ? emitted.INTERFACE : emitted.MERE_TYPE;
  }

  private isConstructor(symbol: ts.Symbol): boolean {
    if (symbol.flags & ts.SymbolFlags.Class) return true;
    if (!(symbol.flags & ts.SymbolFlags.Value) || !symbol.valueDeclaration) return false;
    return this.checker.getTypeOfSymbolAtLocation(symbol, symbol.valueDeclaration).getConstructSignatures().length > 0;
  }

  private isTypeOnly(name: ts.EntityName): boolean {
    if (ts.isQualifiedName(name)) return this.isTypeOnly(name.left);
    const declarations = this.checker.getSymbolAtLocation(name)?.declarations ?? [];
    return declarations.length > 0 && declarations.every(ts.isTypeOnlyImportOrExportDeclaration);
  }
}
