// Places the nodes and edges of a graph, with Dagre. The app draws them.

import dagre from "@dagrejs/dagre";

interface Size {
  width: number;
  height: number;
}

interface Point {
  x: number;
  y: number;
}

export interface Diagram {
  nodes: Size[];
  edges: { from: number; to: number; label: Size }[];
}

/** Nodes and labels are placed by their centres. */
export interface Layout extends Size {
  nodes: Point[];
  edges: { points: Point[]; label: Point }[];
}

/** How far an edge from a node to itself reaches out. Dagre routes these badly, so they are only given room. */
const LOOP = 38;

export function layOut({ nodes, edges }: Diagram): Layout {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  const whole = { nodesep: 28, edgesep: 20, ranksep: 44, marginx: 16, marginy: 16, width: 0, height: 0 };
  const hasLoop = (node: number) => edges.some(({ from, to }) => from === node && to === node);
  // Dagre writes its results into the objects that it is given.
  const placed = nodes.map(({ width, height }, node) => ({ width: width + (hasLoop(node) ? 2 * LOOP : 0), height, x: 0, y: 0 }));
  const routes = edges.map(({ label }) => ({ ...label, labelpos: "c" as const, x: 0, y: 0, points: [] as Point[] }));
  graph.setGraph(whole);
  placed.forEach((node, index) => graph.setNode(String(index), node));
  edges.forEach(({ from, to }, index) => {
    if (from !== to) graph.setEdge(String(from), String(to), routes[index], String(index));
  });
  dagre.layout(graph);

  const route = ({ from, to, label }: Diagram["edges"][number], index: number) => {
    if (from === to) return loop(placed[from], nodes[from], label.width > 0 ? -1 : 1);
    const { points, x, y } = routes[index];
    const bends = points.slice(1, -1);
    const [start, end] = [border(placed[from], nodes[from], bends[0]), border(placed[to], nodes[to], bends[bends.length - 1])];
    return { points: [start, ...bends, end], label: { x, y } };
  };
  return { width: whole.width, height: whole.height, nodes: placed, edges: edges.map(route) };
}

/** `side` is 1 for the right of the node and -1 for its left. */
function loop({ x, y }: Point, { width }: Size, side: number): Layout["edges"][number] {
  const at = (out: number, down: number) => ({ x: x + side * (width / 2 + out), y: y + down });
  return { points: [at(0, 7), at(LOOP - 6, 18), at(LOOP - 6, -18), at(0, -7)], label: at(LOOP / 2, -24) };
}

/** Where an edge that comes from above or below meets a node, clear of its round corners. */
function border(centre: Point, { width, height }: Size, bend: Point): Point {
  const reach = Math.max(0, width / 2 - 14);
  const across = Math.max(-reach, Math.min(reach, (bend.x - centre.x) / 2));
  return { x: centre.x + across, y: centre.y + (Math.sign(bend.y - centre.y) * height) / 2 };
}
