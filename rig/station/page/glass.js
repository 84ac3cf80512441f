// The pattern that the glass should show, and the camera's picture of it.

const ACROSS = 5;
const DOWN = 8;

/** `rows` of cells, each with eight rows of dots or, failing that, its text. */
export function drawPattern(canvas, rows) {
  const pitch = 10;
  canvas.width = (rows[0].length * (ACROSS + 1) + 3) * pitch;
  canvas.height = (rows.length * (DOWN + 1) + 3) * pitch;
  canvas.setAttribute("aria-label", rows.map((row) => row.map((cell) => cell.text).join("")).join("\n"));
  const pen = canvas.getContext("2d");
  pen.fillStyle = "#cfe0a8";
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.font = `${7 * pitch}px monospace`;
  rows.forEach((row, r) => row.forEach((cell, c) => {
    const left = (2 + c * (ACROSS + 1)) * pitch;
    const top = (2 + r * (DOWN + 1)) * pitch;
    for (let y = 0; y < DOWN; ++y) {
      for (let x = 0; x < ACROSS; ++x) {
        pen.fillStyle = cell.dots[y] & (0x10 >> x) ? "#16212e" : "#c2d49a";
        pen.fillRect(left + x * pitch, top + y * pitch, pitch - 1, pitch - 1);
      }
    }
    pen.fillStyle = "#16212e";
    if (!cell.dots.length) pen.fillText(cell.text, left, top + 6.5 * pitch, ACROSS * pitch);
  }));
}

/** From shares of the dot area's width and height to the picture's pixels, in perspective. */
function projection([[x0, y0], [x1, y1], [x2, y2], [x3, y3]]) {
  const [sx, sy] = [x0 - x1 + x2 - x3, y0 - y1 + y2 - y3];
  const area = (x1 - x2) * (y3 - y2) - (x3 - x2) * (y1 - y2);
  const g = (sx * (y3 - y2) - (x3 - x2) * sy) / area;
  const h = ((x1 - x2) * sy - sx * (y1 - y2)) / area;
  return (u, v) => [
    ((x1 - x0 + g * x1) * u + (x3 - x0 + h * x3) * v + x0) / (g * u + h * v + 1),
    ((y1 - y0 + g * y1) * u + (y3 - y0 + h * y3) * v + y0) / (g * u + h * v + 1),
  ];
}

/** Sizes the canvas for the glass alone, upright. Returns the canvas's pixels for one of the picture's. */
function cropTo(canvas, glass) {
  const [[x0, y0], [x1, y1]] = glass.corners;
  const turn = new DOMMatrix().rotate((-Math.atan2(y1 - y0, x1 - x0) * 180) / Math.PI);
  const points = glass.corners.map(([x, y]) => turn.transformPoint({ x, y }));
  const margin = 3 * glass.pixels_a_dot;
  const [left, top] = ["x", "y"].map((axis) => Math.min(...points.map((point) => point[axis])) - margin);
  const [right, bottom] = ["x", "y"].map((axis) => Math.max(...points.map((point) => point[axis])) + margin);
  canvas.width = 1200;
  const scale = canvas.width / (right - left);
  canvas.height = (bottom - top) * scale;
  canvas.getContext("2d").setTransform(new DOMMatrix().scale(scale).translate(-left, -top).multiply(turn));
  return scale;
}

function drawGrid(pen, camera, scale) {
  const at = projection(camera.glass.corners);
  const gap = (index, cells, dots) => (index * (dots + 1) - 0.5) / (cells * (dots + 1) - 1);
  const grid = new Path2D();
  for (let c = 0; c <= camera.columns; ++c) {
    const u = gap(c, camera.columns, ACROSS);
    grid.moveTo(...at(u, gap(0, camera.rows, DOWN)));
    grid.lineTo(...at(u, gap(camera.rows, camera.rows, DOWN)));
  }
  for (let r = 0; r <= camera.rows; ++r) {
    const v = gap(r, camera.rows, DOWN);
    grid.moveTo(...at(gap(0, camera.columns, ACROSS), v));
    grid.lineTo(...at(gap(camera.columns, camera.columns, ACROSS), v));
  }
  pen.strokeStyle = "#00c2d1";
  pen.lineWidth = 2 / scale;
  pen.stroke(grid);
}

/** As in a unit's report, each kind has a shape as well as a colour. */
const MARKS = {
  dead: { colour: "#d7191c", sides: 4, turn: 0.125, shape: "square" },
  stuck: { colour: "#0b4fd0", sides: 24, turn: 0, shape: "ring" },
  weak: { colour: "#b35c00", sides: 3, turn: 0.75, shape: "triangle" },
  borderline: { colour: "#8e2fb8", sides: 4, turn: 0, shape: "diamond" },
};

function markDots(pen, glass, scale) {
  const radius = glass.pixels_a_dot * (glass.defects.length > 8 ? 0.6 : 1.6);
  for (const dot of glass.defects) {
    const { colour, sides, turn } = MARKS[dot.kind];
    const mark = new Path2D();
    for (let i = 0; i < sides; ++i) {
      const angle = 2 * Math.PI * (turn + i / sides);
      mark.lineTo(dot.pixel_x + radius * Math.cos(angle), dot.pixel_y + radius * Math.sin(angle));
    }
    mark.closePath();
    for (const [style, width] of [["#fff", 7], [colour, 4]]) {
      pen.strokeStyle = style;
      pen.lineWidth = width / scale;
      pen.stroke(mark);
    }
  }
}

/** "2 dead dots (square)". */
export function legend(glass) {
  return Object.entries(MARKS).flatMap(([kind, { shape }]) => {
    const count = glass.defects.filter((dot) => dot.kind === kind).length;
    return count ? [`${count} ${kind} dot${count === 1 ? "" : "s"} (${shape})`] : [];
  });
}

function drawPicture(canvas, picture, camera) {
  const pen = canvas.getContext("2d");
  if (!camera.glass) {
    [canvas.width, canvas.height] = [picture.naturalWidth, picture.naturalHeight];
    pen.drawImage(picture, 0, 0);
    return;
  }
  const scale = cropTo(canvas, camera.glass);
  pen.drawImage(picture, 0, 0);
  drawGrid(pen, camera, scale);
  markDots(pen, camera.glass, scale);
}

let wanted = null;
let drawn = "";
let loading = false;

/** Loads one picture at a time, so a slow tablet skips some and never falls behind. */
export async function drawCamera(canvas, camera) {
  wanted = camera;
  if (loading) return;
  loading = true;
  while (drawn !== JSON.stringify(wanted)) {
    const next = wanted;
    drawn = JSON.stringify(next);
    const picture = new Image();
    const loaded = next.frame > 0 && (await new Promise((done) => {
      picture.onload = () => done(true);
      picture.onerror = () => done(false);
      picture.src = `api/frame?number=${next.frame}`;
    }));
    if (loaded) drawPicture(canvas, picture, next);
    else canvas.height = 0;
  }
  loading = false;
}
