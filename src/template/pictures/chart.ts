import { BarChart, LineChart, PieChart } from "echarts/charts";
import { GridComponent, LegendComponent, TitleComponent } from "echarts/components";
import { init, use } from "echarts/core";
import { SVGRenderer } from "echarts/renderers";
import { refuse } from "../errors.ts";

use([BarChart, LineChart, PieChart, GridComponent, LegendComponent, TitleComponent, SVGRenderer]);

export interface Chart {
  readonly kind: "bar" | "line" | "pie";
  readonly title: string;
  readonly labels: readonly string[];
  readonly series: readonly { readonly name: string; readonly values: readonly number[] }[];
  readonly spell: (value: string) => string;
  readonly width: number;
  readonly height: number;
}

const MOST_LABELS = 5000;

export function chartSvg({ kind, title, labels, series, spell, width, height }: Chart): string {
  if (labels.length > MOST_LABELS)
    refuse(`The chart has ${labels.length} labels, which is past the limit of ${MOST_LABELS}`);
  if (kind === "pie" && series[0]!.values.some((value) => value < 0))
    refuse("A pie cannot show a value below zero");
  const hasLegend = series.length > 1;
  const formatter = (value: number): string => spell(String(value));
  const drawn =
    kind === "pie"
      ? {
          series: {
            type: kind,
            top: title ? 24 : 0,
            radius: "68%",
            data: labels.map((name, index) => ({ name, value: series[0]!.values[index] })),
            label: {
              color: "#1f2430",
              textBorderWidth: 0,
              formatter: ({ name, value }: { name: string; value: number }) => `${name}: ${formatter(value)}`,
            },
          },
        }
      : {
          grid: { left: 8, right: 16, top: title ? 44 : 16, bottom: hasLegend ? 56 : 8 },
          legend: { show: hasLegend, bottom: 0 },
          xAxis: {
            type: "category",
            data: labels,
            axisLabel: labels.length <= 30 ? { interval: 0, rotate: labels.length > 7 ? 40 : 0 } : {},
          },
          yAxis: { type: "value", axisLabel: { formatter } },
          series: series.map(({ name, values }) => ({ type: kind, name, data: values })),
        };
  const chart = init(null, null, { renderer: "svg", ssr: true, width, height });
  try {
    chart.setOption({
      animation: false,
      textStyle: { fontFamily: "Inter, sans-serif" },
      title: { text: title, left: "center", top: 4, textStyle: { fontSize: 15 } },
      ...drawn,
    });
    // Its names count up from chart to chart, and the same data should give the same bytes.
    return chart
      .renderToSVGString()
      .replace(/<style[^]*<\/style>| class="[^"]*"/g, "")
      .replace(/\bzr\d+-(?=[cgps]\d)/g, "zr-");
  } finally {
    chart.dispose();
  }
}
