/** Every public function and method, as `deno doc` finds them, with the arguments it declares. */

// deno-lint-ignore-file no-explicit-any

const ROOT = new URL("../../", import.meta.url);

export interface Callable {
  name: string;
  /** The most arguments that any overload declares; ∞ with a rest parameter. */
  most: number;
  /** Where it is declared. */
  location: { filename: string; line: number };
  call(...args: unknown[]): unknown;
}

async function symbolsOf(module: string): Promise<any[]> {
  const args = ["doc", "--json", module];
  const { success, stdout, stderr } = await new Deno.Command(Deno.execPath(), { args }).output();
  if (!success) throw new Error(new TextDecoder().decode(stderr));
  return Object.values<any>(JSON.parse(new TextDecoder().decode(stdout)).nodes)[0].symbols;
}

const count = ({ params = [] }: any): number =>
  params.some(({ kind }: any) => kind === "rest") ? Infinity : params.length;

const isPublic = ({ name, kind, accessibility = "public", jsDoc }: any): boolean =>
  kind === "method" && accessibility === "public" && !name.startsWith("[") &&
  !jsDoc?.tags?.some((tag: any) => tag.kind === "internal");

async function methodsOf(name: string, { location, def }: any): Promise<Callable[]> {
  const type = (await import(location.filename))[name];
  const overloads = Map.groupBy<string, any>((def.methods ?? []).filter(isPublic), (m) => m.name);
  return [...overloads].map(([method, list]) => {
    const owner = list[0].isStatic ? type : Object.create(type.prototype);
    return {
      name: `${name}.${method}`,
      most: Math.max(...list.map(({ functionDef }) => count(functionDef))),
      location: list.at(-1).location,
      call: (...args) => owner[method](...args),
    };
  });
}

export async function callables(path = "mod.ts", prefix = ""): Promise<Callable[]> {
  const { href } = new URL(path, ROOT);
  const values = await import(href);
  const found: Callable[] = [];
  for (const { name, declarations } of await symbolsOf(href)) {
    const last = declarations.at(-1);
    if (last.declarationKind !== "export") continue;
    if (last.kind === "class") found.push(...await methodsOf(name, last));
    else if (last.kind === "namespace") {
      const source = await Deno.readTextFile(new URL(last.location.filename));
      const [, from] = source.match(`export \\* as ${name} from "(.*)"`)!;
      found.push(...await callables(new URL(from, last.location.filename).href, `${name}.`));
    } else if (typeof values[name] === "function") {
      const most = Math.max(...declarations.map(({ def }: any) => count(def)));
      found.push({ name: prefix + name, most, location: last.location, call: values[name] });
    }
  }
  return found;
}
