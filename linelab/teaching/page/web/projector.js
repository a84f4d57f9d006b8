// Marks the notebook while it holds this element. A :has() rule could do the same, but would
// search the whole notebook at each move of a slider.
customElements.define("linelab-projector", class extends HTMLElement {
  connectedCallback() {
    this.notebook = this.closest(".jp-Notebook");
    this.notebook?.classList.add("linelab-projecting");
  }
  disconnectedCallback() {
    if (!this.notebook?.querySelector("linelab-projector")) {
      this.notebook?.classList.remove("linelab-projecting");
    }
  }
});
