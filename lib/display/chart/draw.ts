/** A panel as SVG: a title, Plot's drawing and a legend. All its looks are attributes, not CSS. */

import { layOut } from "./axes.ts";
import { colourLegend, drawForeign, type Foreign } from "./foreign.ts";
import { legend } from "./legend.ts";
import { libraries } from "./libraries.ts";
import { layersOf, type Panel, type Scale } from "./panel.ts";
import { type Drawing, plotted, serialize, stack, WIDTH, words } from "./sheet.ts";

export type Picture = Panel | Foreign;

const FRAME_HEIGHT = 190;

export const draw = (picture: Picture): Promise<Drawing> =>
  "describe" in picture ? drawForeign(picture) : drawPanel(picture);

/** What stands in for a picture that cannot be seen. */
export const altText = (picture: Picture): string =>
  "describe" in picture
    ? picture.title
    : `${picture.title}: ${picture.y.label} against ${picture.x.label}`;

async function drawPanel(panel: Panel): Promise<Drawing> {
  const tools = await libraries(), { Plot } = tools;
  const { title = panel.title, subtitle, caption, marks = [], ...user } = panel.options ?? {};
  const layers = layersOf(panel);
  const values = (k: number): number[] => layers.flatMap(({ points }) => points.map((p) => p[k]));
  const { aspect, width: usual = WIDTH } = panel, asked = user.width ?? usual;
  const marginTop = 9, marginBottom = 38;

  // With an aspect it is the frame that has a fixed size, and the panel grows to hold its labels.
  const frameWidth = asked - 66;
  const frameHeight = aspect ? Math.round(frameWidth * aspect) : FRAME_HEIGHT;
  const height = user.height ?? frameHeight + marginTop + marginBottom;
  const y = layOut(panel.y, values(1), height - marginTop - marginBottom, false, user.y);
  const marginLeft = Math.ceil(Math.max(y.labelWidth, aspect ? 14 : 30)) + 26;
  const x = layOut(panel.x, values(0), aspect ? frameWidth : asked - marginLeft - 16, true, user.x);
  const marginRight = Math.ceil(Math.max(x.labelWidth / 2, aspect ? 10 : 16));
  const width = user.width ?? (aspect ? marginLeft + frameWidth + marginRight : usual);

  const unit = ({ type, domain, exponent, constant }: typeof x.options): Scale =>
    Plot.scale({ x: { type, domain, exponent, constant, range: [0, 1] } }) as Scale;
  const frame = { ...tools, x: unit(x.options), y: unit(y.options) };
  const node = plotted(tools, {
    ...user.margin === undefined && { marginTop, marginRight, marginBottom, marginLeft },
    grid: !panel.aspect,
    ...user,
    width,
    height,
    x: x.options,
    y: y.options,
    marks: [Plot.frame({ strokeOpacity: 0.45 }), layers.map((layer) => layer.marks(frame)), marks],
  });

  const styles = [...layers.flatMap((layer) => layer.legend), ...colourLegend(tools, node, user)];
  return stack(width, [
    words(title, width, true),
    words(subtitle, width),
    [serialize(node), height + 3],
    ...legend(tools, styles, Math.min(marginLeft, 26), width),
    words(caption, width),
  ]);
}
