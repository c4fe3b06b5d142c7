// <hitpoint-chart data-spec="…"> draws a view.Chart with Observable Plot. Go decides what it shows.
import * as Plot from '@observablehq/plot';

type Point = { x: number; y: number; tip: string };
type Series = { name: string; color: string; symbol: Plot.SymbolName; dash: string; points: Point[] };
type Mark = { at: number; label: string };
type Spec = {
  title: string;
  subtitle: string;
  xLabel: string;
  yLabel: string;
  /** An axis of sizes has ticks; one without is of times, or of request numbers. */
  ticks: Mark[] | null;
  times: boolean;
  ySuffix: string;
  signed: boolean;
  chosen: number;
  rule: Mark | null;
  series: Series[];
};

/** Drops the ticks whose labels would touch the one before. */
function spaced(ticks: Mark[], width: number) {
  const span = Math.log((ticks.at(-1)?.at ?? 1) / (ticks[0]?.at ?? 1));
  let last = 0;
  return ticks.filter(({ at }) => {
    if (last && (Math.log(at / last) / span) * width < 54) return false;
    last = at;
    return true;
  });
}

function draw(spec: Spec, width: number, height: number, extra: Plot.PlotOptions = {}) {
  const points = spec.series.flatMap((series) => series.points);
  const ticks = spec.ticks && spaced(spec.ticks, width - 90);
  const labels = new Map(ticks?.map(({ at, label }) => [at, label]));
  const [low, high] = [spec.ticks?.[0]?.at ?? 1, spec.ticks?.at(-1)?.at ?? 1];
  const days = ((points.at(-1)?.x ?? 0) - (points[0]?.x ?? 0)) / 86_400_000;
  const rules = spec.rule ? [spec.rule] : [];
  const muted = 'var(--muted)';
  return Plot.plot({
    width,
    height,
    marginTop: 30,
    marginRight: 16,
    marginBottom: 44,
    marginLeft: 44,
    ariaLabel: spec.title,
    style: { fontFamily: 'inherit', fontSize: '12px', color: muted, overflow: 'visible' },
    x: ticks
      ? { type: 'log', domain: low < high ? [low, high] : [low / 2, high * 2], inset: 16 }
      : { type: spec.times ? 'utc' : 'linear' },
    y: {
      label: spec.yLabel,
      labelArrow: 'none',
      tickSize: 0,
      nice: true,
      ticks: 6,
      tickFormat: (y: number) =>
        y.toLocaleString('en', {
          notation: 'compact',
          maximumSignificantDigits: 4,
          signDisplay: spec.signed ? 'exceptZero' : 'auto',
        }) + spec.ySuffix,
    },
    ...extra,
    marks: [
      Plot.axisX({
        label: spec.xLabel,
        labelAnchor: 'center',
        labelArrow: 'none',
        labelOffset: 40,
        tickSize: 0,
        tickPadding: 8,
        ...(ticks ? { ticks: [...labels.keys()], text: (at: number) => labels.get(at) } : { ticks: width / 110 }),
        // Plot's own format takes two lines, which is needed only where a day is not the unit.
        ...(spec.times && days > 8 && days < 150 ? { tickFormat: '%-d %b' } : {}),
      }),
      Plot.gridY({ ticks: 6, stroke: 'var(--line)', strokeOpacity: 1 }),
      spec.chosen ? Plot.ruleX([spec.chosen], { stroke: 'var(--accent)', strokeOpacity: 0.1, strokeWidth: 24 }) : null,
      Plot.ruleY(rules, { y: 'at', stroke: muted, strokeDasharray: '2 4' }),
      Plot.text(rules, { y: 'at', text: 'label', frameAnchor: 'left', dx: 4, dy: -9, fill: muted }),
      // The first policy is drawn last, and so on top.
      spec.series
        .toReversed()
        .map(({ points, color, symbol, dash }) => [
          Plot.line(points, { x: 'x', y: 'y', stroke: color, strokeWidth: 2, strokeDasharray: dash }),
          Plot.dot(ticks ? points : points.slice(-1), { x: 'x', y: 'y', fill: color, symbol, r: 3.75 }),
        ]),
      extra.marks ??
        Plot.tip(
          points,
          Plot.pointer({ x: 'x', y: 'y', title: 'tip', fill: 'var(--card)', stroke: muted, lineHeight: 1.3 }),
        ),
    ],
  });
}

class Chart extends HTMLElement {
  static observedAttributes = ['data-spec'];
  #drawn = '';
  #resized = new ResizeObserver(() => this.#update());

  connectedCallback() {
    this.#resized.observe(this);
  }

  disconnectedCallback() {
    this.#resized.disconnect();
  }

  attributeChangedCallback() {
    this.#update();
  }

  get #spec(): Spec {
    return JSON.parse(this.dataset.spec ?? '');
  }

  /** Each chart is drawn in a task of its own, so that no task is long. */
  #update() {
    setTimeout(() => {
      const wanted = `${this.clientWidth} ${this.clientHeight} ${this.dataset.spec}`;
      if (wanted === this.#drawn || this.clientWidth === 0) return;
      this.#drawn = wanted;
      const svg = draw(this.#spec, this.clientWidth, this.clientHeight);
      svg.setAttribute('role', 'img');
      // Plot names its groups, which assistive technology does not allow without a role.
      for (const group of svg.querySelectorAll('[aria-label]')) group.setAttribute('aria-hidden', 'true');
      this.replaceChildren(svg);
    });
  }

  /** Returns the chart as an SVG file that stands alone, with its title, legend and colours. */
  toSVG() {
    const spec = this.#spec;
    const longest = Math.max(...spec.series.map(({ name }) => name.length));
    const [marginRight, frameAnchor] = [60 + 7 * longest, 'top-right' as const];
    const heading = { frameAnchor: 'top-left' as const, dx: -40 };
    const svg = draw(spec, 760 + marginRight, Math.max(480, 140 + 20 * spec.series.length), {
      marginTop: 72,
      marginLeft: 56,
      marginRight,
      y: { label: null, tickSize: 0, nice: true, ticks: 6, tickFormat: (y: number) => y + spec.ySuffix },
      marks: [
        Plot.text([spec.title], { ...heading, dy: -56, fontSize: 16, fontWeight: 600, fill: 'var(--ink)' }),
        Plot.text([spec.subtitle], { ...heading, dy: -34 }),
        spec.series.map(({ name, color, symbol }, row) => [
          Plot.dot([0], { frameAnchor, x: null, y: null, dx: 24, dy: 6 + 20 * row, fill: color, symbol, r: 4 }),
          Plot.text([name], { frameAnchor, textAnchor: 'start', dx: 36, dy: 20 * row, fill: 'var(--ink)' }),
        ]),
      ],
    });
    Object.assign(svg.style, { fontFamily: 'Inter, system-ui, sans-serif', background: 'var(--card)' });
    const style = getComputedStyle(this);
    return new XMLSerializer()
      .serializeToString(svg)
      .replace(/var\((--[\w-]+)\)/g, (whole, name) => style.getPropertyValue(name) || whole);
  }
}

customElements.define('hitpoint-chart', Chart);
