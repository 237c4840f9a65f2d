using System;
using System.Collections.Generic;

struct Edge { public int To, Cost; }

class Heap<T> {
  readonly List<T> items = new List<T>();
  readonly Func<T, T, bool> before;
  public Heap(Func<T, T, bool> before) { this.before = before; }
  public bool IsEmpty => items.Count == 0;

  void Swap(int i, int j) { T t = items[i]; items[i] = items[j]; items[j] = t; }

  public void Push(T item) {
    items.Add(item);
    for (int i = items.Count - 1; i > 0 && before(items[i], items[(i - 1) / 2]); i = (i - 1) / 2) Swap(i, (i - 1) / 2);
  }

  public T Pop() {
    T top = items[0];
    Swap(0, items.Count - 1);
    items.RemoveAt(items.Count - 1);
    for (int i = 0, child; (child = 2 * i + 1) < items.Count; i = child) {
      if (child + 1 < items.Count && before(items[child + 1], items[child])) child++;
      if (!before(items[child], items[i])) break;
      Swap(i, child);
    }
    return top;
  }
}

class Program {
  static void Main() {
    const int Size = 40;
    var graph = new List<Edge>[Size];
    for (int from = 0; from < Size; from++)
      graph[from] = new List<Edge> {
        new Edge { To = (from + 1) % Size, Cost = 7 },
        new Edge { To = (from * 3 + 2) % Size, Cost = from % 5 + 4 },
      };
    var distance = new Dictionary<int, int>();
    var frontier = new Heap<Edge>((a, b) => a.Cost < b.Cost);
    frontier.Push(new Edge());
    while (!frontier.IsEmpty) {
      Edge next = frontier.Pop();
      if (distance.ContainsKey(next.To)) continue;
      distance[next.To] = next.Cost;
      foreach (Edge edge in graph[next.To]) frontier.Push(new Edge { To = edge.To, Cost = next.Cost + edge.Cost });
    }
    for (int node = 0; node < Size; node++) Console.Write(distance[node] + (node % 10 == 9 ? "\n" : " "));
  }
}
