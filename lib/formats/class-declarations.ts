import { ClassReader } from './class-reader.js';

/** An attribute's name, and the part of its contents that can be observed from outside the class. */
export type ClassAttribute = [name: string, value: unknown];

/** A field or method. It is hashed as JSON, so the names and order of these keys are part of stored hashes. */
export interface Member {
  flags: number;
  name: string;
  type: string;
  attributes: ClassAttribute[];
}

/** All that a class file holds besides the code of its methods. No value depends on the order of the constant pool. */
export interface Declarations {
  readonly header: readonly [version: number, flags: number, name: string, superclass: string, interfaces: string[]];
  readonly fields: readonly Member[];
  readonly methods: readonly Member[];
  readonly attributes: readonly ClassAttribute[];
}

/** The flags of a member. */
export const ACCESS = { public: 0x1, private: 0x2, static: 0x8, bridge: 0x40, synthetic: 0x1000 };

/**
 * The attributes that follow from method bodies, and so declare nothing. SourceFile is not among them, because
 * -Xlint:auxiliaryclass compares it with the class's name.
 */
const UNOBSERVABLE = new Set(['SourceDebugExtension', 'BootstrapMethods', 'NestMembers', 'NestHost']);

/** Reads a class file's declarations. Throws if it is damaged, or from a future format. */
export function readDeclarations(bytes: Buffer): Declarations {
  const reader = new ClassReader(bytes);
  const flags = reader.u2();
  const name = reader.constant();
  const header = [reader.version, flags, name, reader.constant(), reader.list(() => reader.constant())] as const;
  const member = (): Member => ({
    flags: reader.u2(),
    name: reader.constant(),
    type: reader.constant(),
    attributes: attributes(reader, name),
  });
  const declarations = {
    header,
    fields: reader.list(member),
    methods: reader.list(member),
    attributes: attributes(reader, name),
  };
  if (!reader.isAtEnd()) throw new Error('The class file is cut short, or goes on after its end');
  return declarations;
}

/** Returns the name of the module that a module-info.class declares. Throws if the file is damaged. */
export function moduleNameIn(bytes: Buffer): string | undefined {
  const reader = new ClassReader(bytes);
  reader.skip(12); // the flags, the class, the superclass, and three empty tables
  return reader.attributes((kind) => (kind === 'Module' ? reader.constant() : undefined)).find(Boolean);
}

/** Reads a table of attributes, and returns the observable ones. `owner` is the name of the class being read. */
function attributes(reader: ClassReader, owner: string): ClassAttribute[] {
  const all = reader.attributes((kind, length): ClassAttribute => [kind, attributeValue(reader, kind, owner, length)]);
  // Empty attributes are dropped, because editing a method body can add one that holds nothing observable.
  return all.filter(([, value]) => !Array.isArray(value) || value.length > 0);
}

/** Reads the observable contents of one attribute. An unknown kind of attribute counts with all its bytes. */
function attributeValue(reader: ClassReader, kind: string, owner: string, length: number): unknown {
  if (UNOBSERVABLE.has(kind)) return [];
  const constant = (): string => reader.constant();
  switch (kind.replace(/^Runtime(Inv|V)isible/, '')) {
    case 'ConstantValue':
    case 'Signature':
    case 'SourceFile':
      return constant();
    case 'EnclosingMethod':
      return [constant(), reader.resolve(reader.u2())];
    case 'Exceptions':
      return reader.list(constant);
    case 'PermittedSubclasses':
      // The bodies of an enum's constants are left out, as an edit to any code may renumber them.
      return reader
        .list(constant)
        .filter((name) => !(name.startsWith(owner) && /^\$\d+$/.test(name.slice(owner.length))));
    case 'InnerClasses':
      return reader
        .list(() => [constant(), constant(), constant(), reader.u2()])
        .filter(([inner, outer]) => inner === owner || outer === owner);
    case 'MethodParameters':
      return reader.list(() => [constant(), reader.u2()], reader.u1());
    case 'Record':
      return reader.list(() => [constant(), constant(), attributes(reader, owner)]);
    case 'Annotations':
      return reader.list(() => reader.annotation());
    case 'ParameterAnnotations':
      return reader.list(() => reader.list(() => reader.annotation()), reader.u1());
    case 'TypeAnnotations':
      return reader.list(() => [reader.typeAnnotationTarget(), reader.annotation()]);
    case 'AnnotationDefault':
      return reader.annotationValue();
    case 'Code':
      return parameterNames(reader);
    default:
      return reader.hex(length);
  }
}

/**
 * Reads a Code attribute, and returns the parameter names in its debug information, because javac uses those under
 * -parameters. The parameters are the variables whose scope starts at the first instruction.
 */
function parameterNames(reader: ClassReader): string[] {
  reader.skip(4); // max_stack and max_locals
  reader.skip(reader.u4()); // the bytecode
  reader.skip(8 * reader.u2()); // the exception table
  const tables = reader.attributes((kind) => {
    // A variable has the start and length of its scope, its name, and four bytes for its type and slot.
    const variable = (): [number, number, string, number] => [reader.u2(), reader.u2(), reader.constant(), reader.u4()];
    const variables = kind === 'LocalVariableTable' ? reader.list(variable) : [];
    return variables.filter(([start]) => start === 0).map(([, , name]) => name);
  });
  return tables.flat();
}
