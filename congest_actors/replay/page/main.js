// Unpack the recording, and start.

function writeTitle({ summary: { command, parameters }, network }) {
  const graph = parameters.graph?.split(/[\\/]/).at(-1);
  const title = (parameters.program ?? command) + (graph ? ` on ${graph}` : "");
  document.title = byId("title").textContent = title;
  const sizes = [counted(network.nodes.length, "node"), counted(network.edges.length, "edge")];
  byId("subtitle").textContent = sizes.join(", ");
}

const replay = new Replay(await unpackRecording(byId("recording").textContent));
writeTitle(replay.run);
fillMenus(replay);
connectControls(replay);
followAddress(replay);
window.onhashchange = () => followAddress(replay);
