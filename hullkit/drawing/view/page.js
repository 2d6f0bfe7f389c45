// Every floating position was worked out beforehand; this script only shows the one that the slider picks.
const element = (id) => document.getElementById(id);
const view = JSON.parse(element("data").textContent);
const HINT = "Drag to turn, scroll to zoom, shift-drag to move.";
let renderer, actors, marks = [];

function drawn(name, attributes) {
  const shape = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [key, value] of Object.entries(attributes)) shape.setAttribute(key, value);
  return shape;
}

// The bundle does not export its plane, and a mapper asks no more of one than this.
function levelPlane(up, height) {
  const [getNormal, getOrigin] = [() => [0, 0, up], () => [0, 0, height]];
  const byReference = { getNormalByReference: getNormal, getOriginByReference: getOrigin };
  return { isA: () => true, getMTime: () => 0, getNormal, getOrigin, ...byReference };
}

function drawCurve(pose) {
  const most = Math.max(...view.poses.map((other) => Math.abs(other.lever)), 1e-9);
  const place = (other) => [115 + (110 * other.heel) / 90, 35 - (30 * other.lever) / most];
  element("curve").setAttribute("points", view.poses.map(place).join(" "));
  element("marker").setAttribute("cx", place(pose)[0]);
  element("marker").setAttribute("cy", place(pose)[1]);
  element("scale").textContent = `${element("scale").dataset.name}, to ${(most * view.unit[1]).toPrecision(3)} ${view.unit[0]}`;
}

function freePlace(anchor, half, taken, frame) {
  let best, fewest = Infinity;
  for (let step = 10 + Math.min(half[0] / 2, 20); step < 400 && fewest > 0; step += 16) {
    for (const degrees of [-60, -120, 60, 120, -90, 90, -20, -160, 20, 160]) {
      const way = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
      const at = [0, 1].map((k) => Math.min(Math.max(anchor[k] + way[k] * (step + half[k]), half[k]), frame[k] - half[k]));
      const covers = taken.filter((box) => [0, 1].every((k) => Math.abs(at[k] - box.at[k]) < half[k] + box.half[k])).length;
      if (covers < fewest) [best, fewest] = [at, covers];
    }
  }
  return best;
}

function drawTags() {
  const frame = [element("view").clientWidth, element("view").clientHeight];
  const anchors = marks.map((mark) => {
    const [x, y] = renderer.worldToNormalizedDisplay(...mark.at, frame[0] / frame[1]);
    return [x * frame[0], (1 - y) * frame[1]];
  });
  const taken = anchors.map((at) => ({ at, half: [7, 7] }));
  element("tags").replaceChildren();
  element("leaders").replaceChildren();
  marks.forEach((mark, i) => {
    if (anchors[i].some((value, k) => value < 0 || value > frame[k])) return;
    const tag = element("tags").appendChild(document.createElement("span"));
    tag.textContent = mark.text;
    tag.style.color = mark.colour;
    const half = [tag.offsetWidth / 2 + 2, tag.offsetHeight / 2 + 2];
    const at = freePlace(anchors[i], half, taken, frame);
    taken.push({ at, half });
    tag.style.left = `${at[0] - half[0] + 2}px`;
    tag.style.top = `${at[1] - half[1] + 2}px`;
    const [x1, y1] = anchors[i];
    const [x2, y2] = [0, 1].map((k) => Math.min(Math.max(anchors[i][k], at[k] - half[k] + 2), at[k] + half[k] - 2));
    const r = { opening: 6, centre: 4.5, room: 2.5 }[mark.kind];
    element("leaders").append(
      drawn("line", { x1, y1, x2, y2, stroke: "#262b33", "stroke-width": 0.8 }),
      drawn("circle", { cx: x1, cy: y1, r, fill: mark.colour, stroke: "white" }),
    );
  });
}

function update() {
  const pose = view.poses[element("heel").value];
  const shading = element("shading").value;
  const plain = shading === "plain";
  const inside = plain && element("inside").checked;
  view.pieces.forEach((piece, i) => {
    actors[i].setVisibility(piece.when !== (inside ? "outside" : "inside") && (plain || !piece.paint));
    if (piece.cut === null) return;
    actors[i].getMapper().removeAllClippingPlanes();
    actors[i].getMapper().addClippingPlane(levelPlane(piece.cut === "above" ? 1 : -1, pose.levels[piece.cut] ?? 0));
  });
  for (const [i, points, cells] of pose.pools) {
    const surface = actors[i].getMapper().getInputData();
    surface.getPointData().removeAllArrays();
    surface.getPoints().setData(Float32Array.from(points), 3);
    surface.getPolys().setData(Uint32Array.from(cells));
    surface.modified();
  }
  Object.keys(view.legends).forEach((name, i) => actors[view.pieces.length + i].setVisibility(name === shading));
  actors.at(-1).setVisibility(plain);
  for (const actor of actors.slice(0, -1)) actor.setUserMatrix(pose.matrix);
  marks = pose.marks.filter((mark) => plain && (inside || mark.kind !== "room"));
  element("caption").textContent = pose.text;
  element("legend").textContent = view.legends[shading] ?? HINT;
  drawCurve(pose);
  renderer.resetCameraClippingRange();
  global.renderWindow.render();
  drawTags();
}

function start() {
  renderer = global.renderWindow.getRenderers().find((other) => other.getActors().length > view.pieces.length);
  actors = renderer?.getActors();
  if (!actors?.at(-1).getMapper()?.getInputData()?.getNumberOfPoints()) return setTimeout(start, 30);
  view.pieces.forEach((piece, i) => {
    if (!piece.surface) return;
    actors[i].getMapper().setResolveCoincidentTopologyToPolygonOffset();
    actors[i].getMapper().setRelativeCoincidentTopologyPolygonOffsetParameters(1.5, 2);
  });
  const aspect = element("view").clientWidth / element("view").clientHeight;
  const [, eye, focus] = view.cameras.findLast(([fits]) => fits <= aspect) ?? view.cameras[0];
  const camera = renderer.getActiveCamera();
  camera.set({ position: eye, focalPoint: focus, viewUp: [0, 0, 1], viewAngle: view.angle });
  global.renderWindow.getInteractor().getInteractorStyle().setCenterOfRotation?.(focus);
  camera.onModified(drawTags);
  window.addEventListener("resize", drawTags);
  for (const id of ["heel", "inside", "shading"]) element(id).addEventListener("input", update);
  update();
  document.body.dataset.ready = "yes";
}

// The library calls this once it has loaded.
window.loadDataSet = () => {
  if (!document.createElement("canvas").getContext("webgl2")) {
    element("caption").textContent = "This browser has no WebGL 2, which the 3D view needs.";
    return;
  }
  OfflineLocalView.load(element("view"), { base64Str: view.scene });
  start();
};
