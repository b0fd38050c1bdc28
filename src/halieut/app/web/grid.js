// A table to type in. The server knows each cell by its number.
const Heading = {
  template: `
    <th :title="axis.meaning">
      <div>
        <span>{{ axis.text }}<small v-if="axis.unit">{{ axis.unit }}</small></span>
        <button v-if="axis.entry != null" :title="word" :aria-label="word + ' ' + axis.text"
                @click="$emit('remove', axis.entry)">×</button>
      </div>
    </th>`,
  props: ["axis", "word"],
  emits: ["remove"],
};

export default {
  components: { Heading },
  template: `
    <div class="grid"><table v-if="rows.length">
      <thead><tr>
        <th></th>
        <Heading v-for="column in columns" :axis="column" :word="words.remove"
                 @remove="$emit('remove', $event)" />
      </tr></thead>
      <tbody><tr v-for="row in rows">
        <Heading :axis="row" :word="words.remove" @remove="$emit('remove', $event)" />
        <td v-for="(cell, i) in row.cells" :class="{ faulty: faulty.includes(cell.number) }"><div>
          <select v-if="cell.choices" :disabled="cell.locked" :value="text(cell)"
                  :aria-label="name(row, i)" @change="edit(cell, $event)">
            <option v-for="[key, label] in cell.choices" :value="key">{{ label }}</option>
          </select>
          <input v-else :disabled="cell.locked" :value="text(cell)" :title="text(cell)" size="1"
                 :class="{ long: cell.opens }" :aria-label="name(row, i)" spellcheck="false"
                 @input="typed[cell.number] = $event.target.value" @change="edit(cell, $event)" />
          <button v-if="cell.opens && !cell.locked" :title="words.open"
                  :aria-label="words.open + ' ' + name(row, i)"
                  @click="$emit('open', cell.number)">›</button>
        </div></td>
      </tr></tbody>
    </table></div>`,
  props: { columns: Array, rows: Array, words: Object, faulty: { type: Array, default: () => [] } },
  emits: ["edit", "open", "remove"],
  data: () => ({ typed: {} }),
  methods: {
    text(cell) {
      return this.typed[cell.number] ?? cell.text;
    },
    name(row, column) {
      return [row.text, this.columns[column].text].filter(Boolean).join(", ");
    },
    edit(cell, event) {
      this.typed[cell.number] = event.target.value;
      this.$emit("edit", cell.number, event.target.value);
    },
  },
};
