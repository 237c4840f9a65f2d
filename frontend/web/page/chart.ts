// Bar, line and scatter charts, with Chart.js. It paints on a canvas, where text cannot be markup.

import {
  BarController,
  BarElement,
  CategoryScale,
  Chart,
  Legend,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  Tooltip,
} from "chart.js";

Chart.register(BarController, LineController, BarElement, LineElement, PointElement);
Chart.register(CategoryScale, LinearScale, Legend, Tooltip);

/** The twin of `ChartData` in `src/app/shown/chart.rs`. */
export interface ChartData {
  kind: "bar" | "line" | "scatter";
  x_name: string;
  x_is_date: boolean;
  labels: string[];
  /** Absent where the labels are categories. */
  xs: (number | null)[] | null;
  series: { name: string; values: (number | null)[] }[];
}

const SERIES_COLOURS = ["#6a5ff0", "#12a58a", "#e08a1e", "#d9558f", "#3a94e0", "#8a93ad"];
const LONGEST_LABEL = 24;

const drawn = new Map<HTMLCanvasElement, { chart: Chart; data: ChartData }>();

/** A canvas does not understand the theme's variables, so the browser is asked what they come to. */
function themeColour(canvas: HTMLCanvasElement, name: string): string {
  canvas.style.color = `var(--${name})`;
  return getComputedStyle(canvas).color;
}

function datasets({ kind, xs, series }: ChartData) {
  return series.map(({ name, values }, index) => {
    const colour = SERIES_COLOURS[index % SERIES_COLOURS.length] ?? "";
    const points = xs ? values.flatMap((y, row) => (y === null || xs[row] === null ? [] : [{ x: xs[row] ?? 0, y }])) : null;
    if (kind === "line") points?.sort((a, b) => a.x - b.x);
    const isDense = values.length > (kind === "line" ? 60 : 300);
    return {
      label: name,
      data: points ?? values,
      borderColor: colour,
      backgroundColor: kind === "scatter" ? `${colour}99` : colour,
      borderWidth: kind === "line" ? (values.length > 1000 ? 1 : 2) : 0,
      borderRadius: 3,
      maxBarThickness: 56,
      showLine: kind === "line",
      pointRadius: kind === "line" ? (isDense ? 0 : 2.5) : isDense ? 2 : 4,
    };
  });
}

export function draw(canvas: HTMLCanvasElement, data: ChartData): void {
  for (const [old, { chart }] of drawn) {
    if (old.isConnected && old !== canvas) continue;
    chart.destroy();
    drawn.delete(old);
  }
  if (!canvas.isConnected) return;
  Chart.defaults.color = themeColour(canvas, "muted");
  Chart.defaults.font.family = getComputedStyle(canvas).fontFamily;
  const grid = { color: themeColour(canvas, "border") };
  const xText = (value: string | number) => {
    if (data.xs) return data.x_is_date ? new Date(value).toISOString().slice(0, 10) : String(+Number(value).toPrecision(12));
    const label = data.labels[Number(value)] ?? "";
    return label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
  };
  const chart = new Chart(canvas, {
    type: data.kind === "bar" ? "bar" : "line",
    data: { labels: data.xs ? [] : data.labels, datasets: datasets(data) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      interaction: { mode: "nearest", intersect: false },
      plugins: {
        legend: { display: data.series.length > 1, labels: { boxWidth: 10, boxHeight: 10 } },
        tooltip: { callbacks: { title: ([item]) => (data.xs ? xText(item?.parsed.x ?? 0) : (item?.label ?? "")) } },
      },
      scales: {
        x: {
          type: data.xs ? "linear" : "category",
          grid: { ...grid, display: data.kind !== "bar" },
          border: grid,
          ticks: { callback: xText },
          title: { display: true, text: data.x_name },
        },
        y: { grid, border: grid, title: { display: data.series.length === 1, text: data.series[0]?.name ?? "" } },
      },
    },
  });
  drawn.set(canvas, { chart, data });
}

function redraw(): void {
  for (const [canvas, { data }] of [...drawn]) draw(canvas, data);
}

new MutationObserver(redraw).observe(document.documentElement, { attributeFilter: ["data-theme"] });
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
