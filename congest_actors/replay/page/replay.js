// What is on view, and repainting no more of it than has changed.

const MOST_NODES_NAMED_AT_FIRST = 60;

class Replay {
  selected = null;
  #shown = {};
  #repaintDue = false;
  #lastPainted = null;

  constructor(run) {
    const seek = (step) => this.player.stopAt(step);
    this.run = run;
    this.story = new Story(run);
    this.player = new Player(run.lastStep, () => this.repaint());
    this.camera = new Camera(byId("traffic"), layOut(run.network), {
      moved: () => this.repaint(),
      clicked: (point) => this.select(this.stage.nodeAt(point)),
      hovered: (point) => this.#showTooltip(point),
    });
    this.stage = new Stage(run, this.camera);
    this.timeline = new Timeline(run);
    this.summary = new Summary(run, this.timeline, seek);
    this.inspector = new Inspector(run, (node) => this.select(node), seek);
    byId("with-names").checked = run.network.nodes.length <= MOST_NODES_NAMED_AT_FIRST;
    this.camera.fit();
    new ResizeObserver(() => this.camera.update()).observe(byId("stage"));
    new ResizeObserver(() => this.timeline.draw()).observe(byId("timeline"));
  }

  select(node) {
    this.selected = node;
    if (node !== null) document.querySelector("aside").scrollTop = 0;
    this.repaint();
  }

  repaint() {
    if (!this.#repaintDue) requestAnimationFrame((time) => this.#paint(time));
    this.#repaintDue = true;
  }

  #paint(time) {
    const { player, run, selected } = this;
    // A hidden tab is not painted, and should come back to where it was.
    player.advance(Math.min(1, (time - (this.#lastPainted ?? time)) / 1000));
    const { step } = player;
    const lens = this.story.lens(byId("lens").value) ?? this.story.lensAt(step);
    const withNames = byId("with-names").checked;

    if (this.#changed("scene", lens, selected, lens.keys.length ? run.lastShowing(step) : step)) {
      this.scene = new Scene(run.network);
      lens.fill(this.scene, { run, network: run.network, step, selected });
      writeCaption(this.scene);
    }
    if (this.#changed("picture", this.scene, this.camera.screen, withNames)) {
      this.stage.drawScene(this.scene, selected, withNames);
    }
    if (this.#changed("inspector", selected, step)) this.inspector.show(selected, step);
    if (this.#changed("clock", step, player.playing)) this.#showTime(step);
    const frame = byId("with-messages").checked ? run.frames[step] : null;
    this.stage.drawTraffic(this.scene, frame, player.place, !player.moving);

    this.#repaintDue = false;
    this.#lastPainted = player.moving ? time : null;
    if (player.moving) this.repaint();
  }

  /** Whether a part of the page was last made from other inputs. */
  #changed(part, ...inputs) {
    const before = this.#shown[part];
    this.#shown[part] = inputs;
    return !before || inputs.some((input, index) => input !== before[index]);
  }

  #showTime(step) {
    const { run } = this;
    const [frame, end] = [run.frames[step], run.frames.at(-1)];
    const phase = run.spans[run.spanAt(step)]?.phase ?? NO_PHASE;
    byId("play").textContent = this.player.playing ? "Pause" : "Play";
    byId("round").textContent = `${roundsInWords(frame)} of ${figure(end.last)}`;
    byId("sent").textContent =
      `${counted(frame.sent, "message")} sent${frame.mail ? "" : " · snapshot"}`;
    byId("phase").textContent = phase === NO_PHASE ? "" : phaseInWords(phase);
    byId("chapter").selectedIndex = this.story.chapterAt(step);
    Object.assign(byId("slider"), { value: frame.position, ariaValueText: roundsInWords(frame) });
    this.summary.highlight(phase);
  }

  #showTooltip(point) {
    const tooltip = byId("tooltip");
    const node = point && this.stage.nodeAt(point);
    tooltip.hidden = node === null;
    byId("traffic").style.cursor = node === null ? "" : "pointer";
    if (node === null) return;
    const title = element("b", {}, clipped(this.run.network.title(node), 60));
    tooltip.replaceChildren(title, this.scene?.describe(node) || "");
    const left = Math.min(point.x + 14, this.camera.width - tooltip.offsetWidth);
    const top = Math.min(point.y + 14, this.camera.height - tooltip.offsetHeight);
    tooltip.style.translate = `${left}px ${top}px`;
  }
}
