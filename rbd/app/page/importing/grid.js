// One sheet of a workbook. grid.py is its half on the server.
// Only the visible rows are drawn, and the server sends the rows page by page. Row -1 is the row of meanings.
// Scrolling puts other texts into the same elements, because the browser takes long to find the style of a new element.
const ROW_HEIGHT = 24;
const HEAD_HEIGHT = 60;
const NUMBER_WIDTH = 48;
const SPARE_ROWS = 4;
const MARKS = {
  used: "Used: it went into the model",
  remark: "Remark: it bears on no figure",
  ignored: "Ignored: it is left out",
  open: "Open: it is not understood yet",
  error: "Error: it stops the calculation",
};
const within = (value, lowest, highest) => Math.max(lowest, Math.min(value, highest));

export default {
  template: `
    <div class="sheet-grid" v-if="sheet">
      <div class="cell-line">
        <span class="name">{{ current.name }}</span>
        <span class="cell-text" :title="current.text">{{ current.text }}</span>
        <span :data-mark="current.mark">{{ marks[current.mark] }}</span>
        <button @click="explain(row, column)">{{ row < 0 ? "Explain this column" : "Explain this cell" }}</button>
      </div>
      <div ref="scroller" class="scroller" role="grid" tabindex="0" :aria-label="'Sheet ' + sheet.name"
           :aria-rowcount="sheet.rowCount + 1" aria-activedescendant="grid-cursor" @scroll="measure" @keydown="onKey">
        <div :style="{ height: ${HEAD_HEIGHT} + sheet.rowCount * ${ROW_HEIGHT} + 'px', width: edges.at(-1) + 'px', '--columns': widths }">
          <div class="grid-head" role="row" aria-rowindex="1">
            <div class="row-number"></div>
            <div v-for="(head, at) in sheet.columns" role="columnheader" :id="cursorId(-1, at)" :title="head.title + ': ' + head.meaning" @click="pick(-1, at)">
              <div class="column-title"><b>{{ head.letter }}</b> {{ head.title }}</div>
              <div class="meaning" :data-mark="head.mark"><span>{{ head.meaning }}</span></div>
            </div>
          </div>
          <div :style="{ height: range[0] * ${ROW_HEIGHT} + 'px' }"></div>
          <div v-for="(line, place) in visible" :key="place" role="row" :aria-rowindex="line.index + 2"
               :class="['grid-row', { headings: line.number === sheet.headingRow, note: line.isNote }]">
            <div class="row-number" role="rowheader">{{ line.number }}</div>
            <div v-for="([text, mark], at) in line.cells" role="gridcell" :id="cursorId(line.index, at)" :data-mark="mark || null"
                 :aria-description="mark" @click="moveTo(line.index, at)" @dblclick="explain(line.index, at)">{{ text }}</div>
          </div>
        </div>
      </div>
    </div>`,
  props: { sheet: Object },
  data: () => ({ pages: {}, top: 0, height: 0, row: 0, column: 0, marks: MARKS }),
  computed: {
    widths() {
      return [NUMBER_WIDTH, ...this.sheet.columns.map((head) => head.width)].map((width) => `${width}px`).join(" ");
    },
    // The left edge of each column, and then the right edge of the last column.
    edges() {
      const edges = [NUMBER_WIDTH];
      for (const head of this.sheet.columns) edges.push(edges.at(-1) + head.width);
      return edges;
    },
    // The cells of a row that the server has not sent yet.
    waitingCells() {
      return this.sheet.columns.map(() => ["", ""]);
    },
    range() {
      const first = Math.max(0, Math.floor(this.top / ROW_HEIGHT) - SPARE_ROWS);
      return [first, Math.min(this.sheet?.rowCount ?? 0, first + Math.ceil(this.height / ROW_HEIGHT) + 2 * SPARE_ROWS)];
    },
    visible() {
      const lines = [];
      for (let index = this.range[0]; index < this.range[1]; index++) {
        const [number, cells] = this.lineAt(index);
        lines.push({ index, number, cells, isNote: cells.filter(([text]) => text).length === 1 });
      }
      return lines;
    },
    current() {
      const head = this.sheet.columns[this.column] ?? {};
      if (this.row < 0) return { name: head.letter, text: head.meaning, mark: head.mark };
      const [number, cells] = this.lineAt(this.row);
      const [text, mark] = cells[this.column] ?? [];
      return { name: `${head.letter}${number}`, text, mark };
    },
  },
  watch: {
    sheet: {
      immediate: true,
      handler(sheet, earlier) {
        if (!sheet || sheet.version === earlier?.version) return;
        this.pages = Object.freeze({ 0: sheet.firstPage });
        this.asked = new Set([0]);
        if (sheet.name !== earlier?.name) {
          this.top = this.row = this.column = 0;
          this.$refs.scroller?.scrollTo(0, 0);
        }
        this.row = Math.min(this.row, sheet.rowCount - 1);
        this.column = Math.min(this.column, sheet.columns.length - 1);
        this.$nextTick(() => {
          this.resizing.observe(this.$refs.scroller);
          this.measure();
        });
      },
    },
  },
  created() {
    this.resizing = new ResizeObserver(this.measure);
  },
  unmounted() {
    this.resizing.disconnect();
  },
  methods: {
    lineAt(index) {
      return this.pages[Math.floor(index / this.sheet.pageSize)]?.[index % this.sheet.pageSize] ?? ["", this.waitingCells];
    },
    cursorId(row, column) {
      return row === this.row && column === this.column ? "grid-cursor" : null;
    },
    // Follow the scroll bar, and ask for the visible pages and for their neighbours.
    measure() {
      if (!this.$refs.scroller) return;
      this.top = this.$refs.scroller.scrollTop;
      this.height = Math.max(0, this.$refs.scroller.clientHeight - HEAD_HEIGHT);
      const { pageSize, rowCount, version } = this.sheet;
      const last = Math.min(Math.floor(this.range[1] / pageSize) + 1, Math.floor((rowCount - 1) / pageSize));
      for (let page = Math.max(0, Math.floor(this.range[0] / pageSize) - 1); page <= last; page++) {
        if (!this.asked.has(page)) this.$emit("page", version, page);
        this.asked.add(page);
      }
    },
    takePage(version, page, rows) {
      if (version === this.sheet.version) this.pages = Object.freeze({ ...this.pages, [page]: rows });
    },
    moveTo(row, column) {
      this.row = within(row, -1, this.sheet.rowCount - 1);
      this.column = within(column, 0, this.sheet.columns.length - 1);
      const view = this.$refs.scroller;
      const [left, right] = this.edges.slice(this.column);
      // The first column stays in view, because it usually names the row.
      view.scrollLeft = within(view.scrollLeft, right - view.clientWidth, left - this.edges[1]);
      const top = this.row * ROW_HEIGHT;
      if (this.row >= 0) view.scrollTop = within(view.scrollTop, top + ROW_HEIGHT + HEAD_HEIGHT - view.clientHeight, top);
      this.measure();
    },
    async pointAt(row, column) {
      await this.$nextTick();
      const view = this.$refs.scroller;
      if (!view) return;
      view.scrollTop = row * ROW_HEIGHT - (view.clientHeight - HEAD_HEIGHT) / 2;
      this.moveTo(row, column);
    },
    pick(row, column) {
      this.moveTo(row, column);
      this.explain(row, column);
    },
    explain(row, column) {
      this.$emit("explain", this.sheet.version, row, column);
    },
    onKey(event) {
      const { row, column } = this;
      const page = Math.floor((this.$refs.scroller.clientHeight - HEAD_HEIGHT) / ROW_HEIGHT);
      const target = {
        ArrowUp: [row - 1, column],
        ArrowDown: [row + 1, column],
        ArrowLeft: [row, column - 1],
        ArrowRight: [row, column + 1],
        PageUp: [row - page, column],
        PageDown: [row + page, column],
        Home: [event.ctrlKey ? 0 : row, 0],
        End: [event.ctrlKey ? Infinity : row, Infinity],
      }[event.key];
      if (target) this.moveTo(...target);
      else if (event.key === "Enter" || event.key === " ") this.explain(row, column);
      else return;
      event.preventDefault();
    },
  },
};
