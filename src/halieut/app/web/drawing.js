const WIDE = 440; // pixels: as in core/drawing.py
const AXIS = 70; // the room that a vertical axis takes

// A Vega-Lite chart. The spec comes as text, because Vue would otherwise watch each of its values.
export default {
  template: `<div class="drawing"><div ref="canvas"></div></div>`,
  props: { spec: String },
  watch: { spec: "draw" },
  mounted() {
    this.draw();
  },
  unmounted() {
    this.chart?.finalize();
  },
  methods: {
    // Of the specs that arrive during a drawing, only the last is drawn.
    async draw() {
      if (this.isBusy) return;
      this.isBusy = true;
      try {
        while (this.drawn !== this.spec && this.$refs.canvas) {
          this.drawn = this.spec;
          await this.show(JSON.parse(this.spec));
          this.$el.dataset.drawings = this.count = (this.count ?? 0) + 1;
        }
      } finally {
        this.isBusy = false;
      }
    },
    async show(spec) {
      // One wide panel is narrowed to the page. Several cannot be, so on a phone they scroll.
      const room = Math.max(this.$el.clientWidth - AXIS, WIDE / 2);
      if (spec.width > WIDE) spec.width = Math.min(spec.width, room);
      this.$el.classList.toggle("panels", !spec.width);
      const { datasets = {}, ...rest } = spec;
      const frame = JSON.stringify(rest);
      if (frame === this.frame) {
        for (const [name, rows] of Object.entries(datasets)) {
          this.chart.view.data(name, typeof rows === "string" ? JSON.parse(rows) : rows);
        }
        await this.chart.view.resize().runAsync();
        return;
      }
      for (const param of spec.params ?? []) {
        const chosen = this.menus?.includes(param.name) && this.chart.view.signal(param.name);
        if (param.bind?.options?.includes(chosen)) param.value = chosen;
      }
      this.chart?.finalize();
      this.chart = await vegaEmbed(this.$refs.canvas, spec, { actions: false, renderer: "svg" });
      this.menus = spec.params?.filter((param) => param.bind?.options).map((param) => param.name);
      this.frame = frame;
    },
  },
};
