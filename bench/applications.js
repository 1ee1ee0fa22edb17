// Generated Spring applications for the benchmark of processors. Each has 250 services and 250 data classes.
import { withDependencies } from '../scripts/support/downloads.js';

const SERVICES = 250;
const LOMBOK = 'org.projectlombok:lombok:1.18.48';
const CONFIGURATION = 'org.springframework.boot:spring-boot-configuration-processor:3.5.16';
const INDEXER = 'org.springframework:spring-context-indexer:6.2.19';
const MAPSTRUCT = 'org.mapstruct:mapstruct-processor:1.6.3';
const BINDING = 'org.projectlombok:lombok-mapstruct-binding:0.2.0';
const HIBERNATE = 'org.hibernate.orm:hibernate-jpamodelgen:6.6.53.Final';
const LIBRARIES = [
  'org.springframework.boot:spring-boot-actuator:3.5.16',
  'jakarta.persistence:jakarta.persistence-api:3.1.0',
  'jakarta.annotation:jakarta.annotation-api:2.1.1',
  'org.mapstruct:mapstruct:1.6.3',
  LOMBOK,
];
const FIELDS = [
  ['Long', 'id'],
  ['String', 'name'],
  ['String', 'description'],
  ['int', 'quantity'],
  ['BigDecimal', 'price'],
  ['Instant', 'created'],
];

/** The processors of each application. */
export const APPLICATIONS = {
  spring: [LOMBOK, CONFIGURATION],
  indexer: [LOMBOK, CONFIGURATION, INDEXER],
  jpa: [MAPSTRUCT, HIBERNATE],
  'jpa-lombok': [LOMBOK, BINDING, MAPSTRUCT, HIBERNATE],
};

/** Returns an application's files, its paths, javac's further arguments, and its edits. */
export function application(name) {
  const processors = APPLICATIONS[name];
  const traits = { hasLombok: processors.includes(LOMBOK), hasEntities: processors.includes(HIBERNATE) };
  const files = { ...configuration(traits) };
  for (let n = 0; n < SERVICES; n++) {
    files[fileOf(n, `Service${n}`)] = service(n, `Service${n}`, traits);
    // Every other data class is an entity, which a mapper turns into the next one.
    const isEntity = traits.hasEntities && n % 2 === 0;
    files[fileOf(n, `Item${n}`)] = item(n, isEntity, traits);
    if (isEntity) files[fileOf(n, `Mapper${n}`)] = mapper(n);
  }
  const appended = (p, file, member) => p.write({ [file]: String(p.read(file)).replace(/}\s*$/, `  ${member}\n}\n`) });
  const edited = fileOf(8, 'Service8');
  return {
    files,
    classpath: withDependencies(...LIBRARIES),
    processorpath: withDependencies(...processors),
    // Without their dates, MapStruct's sources can be compared with a clean build's.
    args: processors.includes(MAPSTRUCT) ? ['-Amapstruct.suppressGeneratorTimestamp=true'] : [],
    /** Each edit takes a project, and a number that makes it new. */
    edits: {
      'a method body': (p, n) => p.write({ [edited]: String(p.read(edited)).replace(/"sum \d*"/, `"sum ${n}"`) }),
      'a new method': (p, n) => appended(p, edited, `public int added${n}() { return ${n}; }`),
      'a new class': (p, n) => p.write({ [fileOf(8, `Added${n}`)]: service(8, `Added${n}`, traits) }),
      'a new field in a data class': (p, n) => appended(p, fileOf(8, 'Item8'), `private int added${n};`),
    },
  };
}

const imports = (...names) => names.flatMap((name) => (name ? [`import ${name};`] : [])).join('\n');
const packageOf = (n) => `shop.area${Math.floor(n / 10)}`;
const fileOf = (n, name) => `src/${packageOf(n).replace('.', '/')}/${name}.java`;

/** Each service uses its data class, and the service before it. */
function service(n, name, { hasLombok }) {
  const previous = n === 0 ? 'shop.Settings' : `${packageOf(n - 1)}.Service${n - 1}`;
  const type = previous.split('.').at(-1);
  return `package ${packageOf(n)};
${imports('java.util.*', previous, 'org.springframework.stereotype.Service', hasLombok && 'lombok.RequiredArgsConstructor')}
@Service ${hasLombok ? '@RequiredArgsConstructor' : ''}
public class ${name} {
  private final ${type} previous;
  private final Map<Long, Item${n}> items = new HashMap<>();
  ${hasLombok ? '' : `public ${name}(${type} previous) { this.previous = previous; }`}
  public Optional<Item${n}> find(long id) { return Optional.ofNullable(items.get(id)); }
  public void save(Item${n} item) {
    if (item.getName() == null) throw new IllegalArgumentException("An item needs a name: " + item.getId());
    items.put(item.getId(), item);
  }
  public List<String> names() { return items.values().stream().map(Item${n}::getName).sorted().toList(); }
  public String report() {
    int sum = 0;
    for (Item${n} item : items.values()) sum += item.getQuantity();
    return "sum " + sum + previous;
  }
}
`;
}

function item(n, isEntity, { hasLombok }) {
  const lombok = '@Data @Builder @NoArgsConstructor @AllArgsConstructor';
  const fields = FIELDS.map(([type, name]) => `${isEntity && name === 'id' ? '@Id ' : ''}private ${type} ${name};`);
  return `package ${packageOf(n)};
${imports('java.math.BigDecimal', 'java.time.Instant', isEntity && 'jakarta.persistence.*', hasLombok && 'lombok.*')}
${isEntity ? '@Entity' : ''} ${hasLombok ? lombok : ''}
public class Item${n} {
  ${[...fields, ...(hasLombok ? [] : FIELDS.flatMap(accessors))].join('\n  ')}
}
`;
}

function accessors([type, name]) {
  const property = name[0].toUpperCase() + name.slice(1);
  return [
    `public ${type} get${property}() { return ${name}; }`,
    `public void set${property}(${type} ${name}) { this.${name} = ${name}; }`,
  ];
}

const mapper = (n) => `package ${packageOf(n)};
@org.mapstruct.Mapper(componentModel = "spring")
public interface Mapper${n} {
  Item${n + 1} toTransfer(Item${n} entity);
  Item${n} toEntity(Item${n + 1} transfer);
}
`;

const configuration = ({ hasLombok }) => ({
  'src/shop/Settings.java': `package shop;
@org.springframework.boot.context.properties.ConfigurationProperties("shop") ${hasLombok ? '@lombok.Data' : ''}
public class Settings {
  /** The most items in one order. */
  private int limit = 20;
}
`,
  'src/shop/StockEndpoint.java': `package shop;
import org.springframework.boot.actuate.endpoint.annotation.*;
@Endpoint(id = "stock") public class StockEndpoint { @ReadOperation public int stock() { return 0; } }
`,
});
