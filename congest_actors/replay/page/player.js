// Time: which step is shown, and how far its messages have travelled.

const SPEEDS = [0.5, 1, 2, 5, 10, 30, 100, 300, 1000];
const RESTING_PLACE = 0.68;
const SECONDS_PER_SINGLE_STEP = 0.35;
const FASTEST_VISIBLE_MOTION = 10;

class Player {
  playing = false;
  progress = RESTING_PLACE;

  constructor(lastStep, changed) {
    this.step = this.lastStep = lastStep;
    this.changed = changed;
    // Slow enough to follow a short run, and fast enough to sit through a long one.
    this.speed = [1, 2, 5, 10].find((speed) => lastStep < 20 * speed ** 2) ?? 30;
  }

  get moving() {
    return this.playing || this.progress < RESTING_PLACE;
  }

  /** How far along their edges to draw the messages. */
  get place() {
    return this.playing && this.speed > FASTEST_VISIBLE_MOTION ? RESTING_PLACE : this.progress;
  }

  seek(step) {
    this.step = clamp(step, 0, this.lastStep);
    this.progress = RESTING_PLACE;
    this.changed();
  }

  stopAt(step) {
    this.playing = false;
    this.seek(step);
  }

  forward() {
    const from = this.step;
    this.stopAt(from + 1);
    if (this.step > from) this.progress = 0;
  }

  toggle() {
    if (this.playing) return this.stopAt(this.step);
    if (this.step === this.lastStep) [this.step, this.progress] = [0, 0];
    this.playing = true;
    this.changed();
  }

  advance(seconds) {
    if (this.playing) {
      const time = this.step + this.progress + seconds * this.speed;
      if (time >= this.lastStep) this.stopAt(this.lastStep);
      else [this.step, this.progress] = [Math.floor(time), time % 1];
    } else {
      this.progress = Math.min(RESTING_PLACE, this.progress + seconds / SECONDS_PER_SINGLE_STEP);
    }
  }
}
