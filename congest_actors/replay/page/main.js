// Unpack the recording, as page.html did this code, and start.

function writeTitle({ summary: { command, parameters }, network }) {
  const graph = parameters.graph?.split(/[\\/]/).at(-1);
  const title = (parameters.program ?? command) + (graph ? ` on ${graph}` : "");
  document.title = byId("title").textContent = title;
  const sizes = [counted(network.nodes.length, "node"), counted(network.edges.length, "edge")];
  byId("subtitle").textContent = sizes.join(", ");
}

const replay = new Replay(new Recording(...(await unpacked("recording").json())));
writeTitle(replay.run);
fillMenus(replay);
connectControls(replay);
followAddress(replay);
window.onhashchange = () => followAddress(replay);
