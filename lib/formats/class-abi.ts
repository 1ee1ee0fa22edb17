import { hash } from '../system/hash.js';
import { ClassReader } from './class-reader.js';

/** An attribute's name, and the part of its contents that javac can observe. */
type Attribute = [name: string, value: unknown];

/** A field or method. It is hashed as JSON, so the names and order of these keys are part of stored hashes. */
interface Member {
  flags: number;
  name: string;
  type: string;
  attributes: Attribute[];
}

const SYNTHETIC = 0x1000;
const BRIDGE = 0x40;
/**
 * The attributes that follow from method bodies, and so are no part of the ABI. SourceFile is not among them, because
 * -Xlint:auxiliaryclass compares it with the class's name.
 */
const UNOBSERVABLE = new Set(['SourceDebugExtension', 'BootstrapMethods', 'NestMembers', 'NestHost']);

/**
 * Returns a hash of a class file's ABI: all that javac can observe when it compiles other code against the class.
 * Returns null for a local or anonymous class, of which it observes nothing.
 */
export function classAbiHash(bytes: Buffer): string | null {
  try {
    return hashAbi(new ClassReader(bytes), bytes);
  } catch {
    // The class is damaged, or from a future format, so any change counts.
    return hash(bytes);
  }
}

function hashAbi(reader: ClassReader, bytes: Buffer): string | null {
  const flags = reader.u2();
  const name = reader.constant();
  if (name === 'module-info') return hash(bytes);
  // The header ends with the superclass and the interfaces. The fields and the methods follow it.
  const header = [reader.version, flags, name, reader.constant(), reader.list(() => reader.constant())];
  const member = (): Member => ({
    flags: reader.u2(),
    name: reader.constant(),
    type: reader.constant(),
    attributes: attributes(reader, name),
  });
  const members = [...reader.list(member), ...reader.list(member)].filter(isObservable);
  const classAttributes = attributes(reader, name);
  if (!reader.isAtEnd()) return hash(bytes);
  const isLocal = classAttributes.some(([kind]) => kind === 'EnclosingMethod');
  return isLocal ? null : hash(JSON.stringify([header, members, classAttributes]));
}

/** Tells whether javac sees a member. It skips static initializers, and synthetic members other than bridges. */
const isObservable = ({ flags, name }: Member): boolean =>
  name !== '<clinit>' && (flags & (SYNTHETIC | BRIDGE)) !== SYNTHETIC;

/** Reads a table of attributes, and returns the observable ones. `owner` is the name of the class being read. */
function attributes(reader: ClassReader, owner: string): Attribute[] {
  const all = reader.attributes((kind, length): Attribute => [kind, attributeValue(reader, kind, owner, length)]);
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
