// What is on view, and repainting no more of it than has changed.

const PIXELS_PER_NAME = 3600;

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
    this.camera = new Camera(byId("traffic"), run.network.points, {
      moved: () => this.repaint(),
      clicked: (point) => this.select(this.stage.nodeAt(point)),
      hovered: (point) => this.#showTooltip(point),
    });
    this.chart = raceChart(run) ?? boundsChart(run);
    byId("chart").hidden = !this.chart;
    const { width, height } = this.camera.bounds;
    byId("stage").style.setProperty("--tallness", Math.min(height / width || 0, 2));
    this.stage = new Stage(run, this.camera);
    this.timeline = new Timeline(run);
    this.summary = new Summary(run, this.timeline, seek, (node) => this.select(node));
    this.inspector = new Inspector(run, (node) => this.select(node), seek);
    this.camera.fit();
    const room = (Math.max(width, height) * this.camera.scale) ** 2 || Infinity;
    byId("with-names").checked = run.network.nodes.length * PIXELS_PER_NAME <= room;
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

    const moment = lens.keys.length ? run.lastShowing(step) : step;
    const events = countUpTo(run.events, step);
    const isEventful = run.events[events - 1]?.step === step;
    if (this.#changed("scene", lens, selected, moment, events, isEventful)) {
      this.scene = new Scene(run.network, step);
      lens.fill(this.scene, { run, network: run.network, step, selected });
      for (const overlay of run.overlays) overlay.addTo(this.scene, step);
      if (run.network.incoming) this.scene.explain(INK, "arc", "arc; plain edges go both ways");
      writeCaption(this.scene);
    }
    if (this.#changed("picture", this.scene, this.camera.screen, withNames)) {
      this.stage.drawScene(Pen.on(byId("picture")), this.scene, selected, withNames);
    }
    if (this.#changed("chart", step, this.camera.width))
      this.chart?.draw(Pen.on(byId("chart")), step);
    if (this.#changed("inspector", selected, step)) this.inspector.show(selected, step);
    if (this.#changed("clock", step, player.playing)) this.#showTime(step);
    this.#drawTraffic(Pen.on(byId("traffic")));

    this.#repaintDue = false;
    this.#lastPainted = player.moving ? time : null;
    if (player.moving) this.repaint();
  }

  /** The picture as it is on view, with the messages in flight. */
  drawView(pen) {
    this.stage.drawScene(pen, this.scene, this.selected, byId("with-names").checked);
    this.#drawTraffic(pen);
  }

  #drawTraffic(pen) {
    const { step, place, moving } = this.player;
    if (byId("with-messages").checked)
      this.stage.drawTraffic(pen, this.scene, step, place, !moving);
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
    const lost = frame.lostSoFar ? `, ${figure(frame.lostSoFar)} lost` : "";
    byId("play").textContent = this.player.playing ? "Pause" : "Play";
    byId("round").textContent = `${roundsInWords(frame)} of ${figure(end.last)}`;
    byId("sent").textContent =
      `${counted(frame.sent, "message")} sent${lost}${frame.mail ? "" : " · snapshot"}`;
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
