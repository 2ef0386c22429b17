// The one place that talks to the type checker, and only through its public methods.
import ts from 'typescript';
import * as emitted from './emitted-type';

const F = ts.TypeFlags;

export class Types {
  private created: ts.TypeChecker | undefined;

  constructor(private readonly program: ts.Program) {}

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

  /** The symbol that a name stands for, through imports. */
  symbolOf(name: ts.Node): ts.Symbol | undefined {
    const symbol = this.checker.getSymbolAtLocation(name);
    return symbol && symbol.flags & ts.SymbolFlags.Alias ? this.checker.getAliasedSymbol(symbol) : symbol;
  }

  /** Whether a name is declared, and not as a class. */
  isErased(name: ts.EntityName): boolean {
    const symbol = this.symbolOf(name);
    return symbol?.declarations?.[0] !== undefined && !this.isConstructor(symbol);
  }

  emittedReference(name: ts.EntityName): emitted.EmittedType {
    const symbol = this.symbolOf(name);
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

  /**
   * The parameter that gives its type to one of a method in an object literal, as in `new Task({ run(injector) {} })`.
   * The checker's own way to it would first infer all the type arguments of the call.
   */
  parameterBehind(parameter: ts.ParameterDeclaration): ts.Declaration | undefined {
    const { checker } = this;
    const fn = parameter.parent;
    const member = ts.isPropertyAssignment(fn.parent) ? fn.parent : fn;
    const literal = member.parent;
    const call = literal.parent;
    if (!ts.isObjectLiteralExpression(literal) || !(ts.isCallExpression(call) || ts.isNewExpression(call)))
      return undefined;
    const kind = ts.isNewExpression(call) ? ts.SignatureKind.Construct : ts.SignatureKind.Call;
    const parameterOf = (symbol: ts.Symbol | undefined, of: ts.SignatureKind, index: number): ts.Symbol | undefined => {
      const signatures = symbol ? checker.getSignaturesOfType(typeOf(symbol), of) : [];
      return signatures.length === 1 ? signatures[0]?.parameters[index] : undefined;
    };
    const typeOf = (symbol: ts.Symbol): ts.Type => checker.getNonNullableType(checker.getTypeOfSymbol(symbol));
    const options = parameterOf(
      ts.isIdentifier(call.expression) ? this.symbolOf(call.expression) : undefined,
      kind,
      call.arguments?.indexOf(literal) ?? -1,
    );
    const declared = options && typeOf(options).getProperty(member.name?.getText() ?? '');
    return parameterOf(declared, ts.SignatureKind.Call, fn.parameters.indexOf(parameter))?.valueDeclaration;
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
