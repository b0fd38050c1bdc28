// The days of a year, counted from 0. Two clicks choose a span, which may pass the new year.
const LENGTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
const STARTS = LENGTHS.map((_, month) => LENGTHS.slice(0, month).reduce((a, b) => a + b, 0));

export default {
  template: `
    <div class="calendar" @mouseleave="over = null">
      <div class="month scale">
        <span></span><i v-for="day in 31">{{ day === 1 || day % 5 === 0 ? day : "" }}</i>
      </div>
      <div class="month" v-for="(name, month) in months">
        <span>{{ name }}</span>
        <button v-for="day in daysOf(month)" :class="{ closed: isClosed(day) }" :title="date(day)"
                :aria-label="date(day)" :aria-pressed="isClosed(day)"
                :tabindex="day === (over ?? days[0]) ? 0 : -1"
                @mouseenter="over = day" @keydown="move(day, $event)" @click="pick(day)"></button>
      </div>
      <div class="note">
        {{ prompts[first === null ? 0 : 1] }} <b v-if="over !== null">{{ date(over) }}</b>
      </div>
    </div>`,
  props: { months: Array, days: Array, prompts: Array },
  emits: ["pick"],
  data: () => ({ first: null, over: null }),
  methods: {
    daysOf: (month) => Array.from({ length: LENGTHS[month] }, (_, day) => STARTS[month] + day),
    date(day) {
      const month = STARTS.findLastIndex((start) => start <= day);
      return `${day - STARTS[month] + 1} ${this.months[month]}`;
    },
    isClosed(day) {
      const [start, end] = this.first === null ? this.days : [this.first, this.over ?? this.first];
      return (day - start + 365) % 365 <= (end - start + 365) % 365;
    },
    move(day, event) {
      const shift = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -30, ArrowDown: 30 }[event.key];
      if (!shift) return;
      event.preventDefault();
      this.over = (day + shift + 365) % 365;
      this.$el.querySelectorAll("button")[this.over].focus();
    },
    pick(day) {
      if (this.first !== null) this.$emit("pick", { days: [this.first, day] });
      this.first = this.first === null ? day : null;
    },
  },
};
