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

export function layOut({ nodes, edges }: Diagram): Layout {
  const graph = new dagre.graphlib.Graph({ multigraph: true });
  const whole = { nodesep: 28, edgesep: 22, ranksep: 46, marginx: 16, marginy: 16, width: 0, height: 0 };
  // Dagre writes its results into the objects that it is given.
  const placedNodes = nodes.map((size) => ({ ...size, x: 0, y: 0 }));
  const placedEdges = edges.map(({ label }) => ({ ...label, labelpos: "c" as const, x: 0, y: 0, points: [] }));
  graph.setGraph(whole);
  placedNodes.forEach((node, index) => graph.setNode(String(index), node));
  edges.forEach(({ from, to }, index) => graph.setEdge(String(from), String(to), placedEdges[index], String(index)));
  dagre.layout(graph);
  return {
    width: whole.width,
    height: whole.height,
    nodes: placedNodes,
    edges: placedEdges.map(({ points, x, y }) => ({ points, label: { x, y } })),
  };
}
