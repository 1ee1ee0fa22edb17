import { hash } from '../system/hash.js';
import { ClassReader, type Member } from './class-reader.js';

const SYNTHETIC = 0x1000;
const BRIDGE = 0x40;
/** These follow from method bodies. SourceFile does count: -Xlint:auxiliaryclass compares it with the class's name. */
const UNOBSERVABLE = new Set(['SourceDebugExtension', 'BootstrapMethods', 'NestMembers', 'NestHost']);

/** A hash of what javac can observe of a class file; null for a local class, of which it observes nothing. */
export function classAbiHash(bytes: Buffer): string | null {
  try {
    return hashAbi(new ClassReader(bytes), bytes);
  } catch {
    // The class is damaged, or from a future format, so any change counts.
    return hash(bytes);
  }
}

function hashAbi(reader: ClassReader, bytes: Buffer): string | null {
  const [flags, name] = [reader.u2(), reader.constant()];
  if (name === 'module-info') return hash(bytes);
  const header = [reader.version, flags, name, reader.constant(), reader.list(() => reader.constant())];
  const member = (): Member => ({
    flags: reader.u2(),
    name: reader.constant(),
    type: reader.constant(),
    attributes: attributes(reader, name),
  });
  const members = [...reader.list(member), ...reader.list(member)].filter(isObservable);
  const own = attributes(reader, name);
  return own.some(([kind]) => kind === 'EnclosingMethod') ? null : hash(JSON.stringify([header, members, own]));
}

const isObservable = ({ flags, name }: Member): boolean =>
  name !== '<clinit>' && (flags & (SYNTHETIC | BRIDGE)) !== SYNTHETIC;

function attributes(reader: ClassReader, owner: string): [string, unknown][] {
  const all = reader.list((): [string, unknown] => {
    const [kind, end] = [reader.constant(), reader.u4() + reader.position];
    const value = UNOBSERVABLE.has(kind) ? [] : attribute(reader, kind, owner, end);
    reader.position = end;
    return [kind, value];
  });
  // A body edit can add an attribute that holds nothing observable.
  return all.filter(([, value]) => !Array.isArray(value) || value.length > 0);
}

function attribute(reader: ClassReader, kind: string, owner: string, end: number): unknown {
  const constant = (): string => reader.constant();
  switch (kind.replace(/^Runtime(Inv|V)isible/, '')) {
    case 'ConstantValue':
    case 'Signature':
    case 'SourceFile':
      return constant();
    case 'Exceptions':
    case 'PermittedSubclasses':
      return reader.list(constant).filter((name) => !/\$\d+$/.test(name));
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
      return reader.hex(end - reader.position);
  }
}

/** With -parameters, javac takes parameter names from the debug information. Parameters are live from the start. */
function parameterNames(reader: ClassReader): string[] {
  reader.skip(4);
  reader.skip(reader.u4());
  reader.skip(8 * reader.u2());
  const tables = reader.list(() => {
    const [kind, end] = [reader.constant(), reader.u4() + reader.position];
    const variable = (): [number, number, string, number] => [reader.u2(), reader.u2(), reader.constant(), reader.u4()];
    const variables = kind === 'LocalVariableTable' ? reader.list(variable) : [];
    reader.position = end;
    return variables.filter(([start]) => start === 0).map(([, , name]) => name);
  });
  return tables.flat();
}
