// Uploads the files that the user drops on the page or picks in a dialog. The server checks their sizes again.
// `depth` counts the nested elements that a dragged file has entered and not yet left.
export default {
  template: `
    <div>
      <input ref="picker" type="file" multiple hidden :accept="accept" @change="send([...$event.target.files])">
      <div v-if="depth > 0" class="drop-cover">Drop to open</div>
    </div>`,
  props: { limit: Number, accept: String },
  data: () => ({ depth: 0 }),
  mounted() {
    const onFiles = (name, act) => {
      const handle = (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation(); // Otherwise the editor would paste the file's text.
        act(event);
      };
      window.addEventListener(name, handle, true);
    };
    onFiles("dragenter", () => this.depth++);
    onFiles("dragleave", () => this.depth--);
    onFiles("dragover", () => {});
    onFiles("drop", (event) => this.send([...event.dataTransfer.files]));
  },
  methods: {
    browse() {
      this.$refs.picker.click();
    },
    async send(files) {
      this.depth = 0;
      try {
        const large = files.find((file) => file.size > this.limit);
        if (large) throw new Error(`${large.name} is larger than the limit of ${this.limit / 1e6} MB of input.`);
        const names = [];
        for (const file of files) {
          const answer = await fetch(`${window.path_prefix}/upload?name=${encodeURIComponent(file.name)}`, { method: "POST", body: file });
          if (!answer.ok) throw new Error(await answer.text());
          names.push(await answer.text());
        }
        if (names.length) this.$emit("received", { names, droppedAs: files.map((file) => file.name) });
      } catch (error) {
        this.$emit("refused", error.message);
      }
      this.$refs.picker.value = "";
    },
  },
};
