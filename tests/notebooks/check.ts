/**
 * What a notebook's outputs must be like. Each call of `show` must leave a figure, unless its cell is
 * tagged "no-figure". A cell's metadata may also list, under `expect`, words that its output must
 * hold: these are the outcomes on which the prose around it depends.
 */

type Text = string | string[];

export interface Output {
  output_type: string;
  text?: Text;
  data?: Record<string, Text>;
  metadata?: { live?: boolean };
  ename?: string;
  evalue?: string;
}

/** Presses of the stop button. */
export interface Stop {
  /** They come once an output holds these words. Default: when the kernel is idle after the cell. */
  at?: string;
  times?: number;
  /** From the first press to the end of the cell, as it was measured. */
  seconds?: number;
}

export interface Cell {
  cell_type: string;
  source: Text;
  metadata: { tags?: string[]; expect?: string[]; stop?: Stop };
  outputs?: Output[];
}

export interface Notebook {
  cells: Cell[];
}

const join = (text: Text = ""): string => [text].flat().join("");

/** The SVG of each figure in some HTML. */
export function figuresIn(html: string): string[] {
  return [...html.matchAll(/src="data:image\/svg\+xml,([^"]*)"/g)]
    .map(([, encoded]) => decodeURIComponent(encoded));
}

const textOf = ({ text, data, evalue }: Output): string =>
  join(text ?? data?.["text/plain"] ?? evalue);

const PRIVATE = /file:\/\/|\/(?:home|root|Users|tmp|work)\/|Download https?:|registry\./;

function cellFaults({ source, metadata, outputs = [] }: Cell): string[] {
  const { tags = [], expect = [], stop } = metadata, isInterrupted = stop?.at !== undefined;
  const errors = outputs.filter(({ output_type }) => output_type === "error");
  const drawn = outputs.map(({ data }) => figuresIn(join(data?.["text/html"])));
  const shows = join(source).match(/\bshow\(/g)?.length ?? 0;
  const shown = tags.includes("no-figure")
    ? outputs.filter(({ data }) => data).length
    : drawn.filter((figures) => figures.length > 0).length;
  const text = outputs.map(textOf).join("\n");
  return [
    ...isInterrupted ? [] : errors.map(({ ename, evalue }) => `${ename}: ${evalue}`),
    ...isInterrupted && stop.seconds === undefined ? [`"${stop.at}" never appeared`] : [],
    ...outputs.filter(({ data }, k) => drawn[k].length > 0 && !data!["image/png"])
      .filter(({ metadata }) => !metadata?.live).map(() => "a figure has no PNG"),
    ...!isInterrupted && shown < shows ? [`${shows} calls of show left ${shown} figures`] : [],
    ...drawn.flat().filter((svg) => /NaN|Infinity|undefined/.test(svg.replace(/base64,[^']*/g, "")))
      .map(() => "a figure has a coordinate that is no number"),
    ...drawn.filter((figures) => figures.join("").length > 300_000).map(() =>
      "a figure is over 300 kB"
    ),
    ...expect.filter((words) => !text.includes(words)).map((words) =>
      `no "${words}" in the output`
    ),
    ...!isInterrupted && PRIVATE.test(text) ? ["the output names a local path or a download"] : [],
  ];
}

/** Everything that is wrong, each with the name of its cell. */
export function faultsOf({ cells }: Notebook, names = cells.map((_, k) => `${k + 1}`)): string[] {
  return cells.flatMap((cell, k) =>
    cell.cell_type === "code" ? cellFaults(cell).map((fault) => `cell ${names[k]}: ${fault}`) : []
  );
}

/** Takes out what belongs to one run on one machine: Deno's downloads, and live progress. */
export function tidy({ cells }: Notebook): void {
  for (const cell of cells) {
    cell.outputs &&= cell.outputs.filter((output) => {
      if (output.text === undefined) return !output.metadata?.live;
      output.text = join(output.text).split(/(?<=\n)/).filter((line) =>
        !/Download.* https?:/.test(line)
      );
      return output.text.length > 0;
    });
  }
}

export const codeCell = (source: Text, metadata: Cell["metadata"] = {}): Cell =>
  ({ cell_type: "code", execution_count: null, metadata, outputs: [], source }) as Cell;

export const notebookOf = (cells: Cell[]): Notebook =>
  ({ cells, metadata: {}, nbformat: 4, nbformat_minor: 4 }) as Notebook;

/** The code in the answer to an exercise, as a cell that inherits the answer's metadata. */
export function answerOf({ cell_type, source, metadata }: Cell): Cell | null {
  const code = cell_type === "markdown" && /<summary>Answer.*?```ts\n(.*?)```/s.exec(join(source));
  return code ? codeCell(code[1], metadata) : null;
}
