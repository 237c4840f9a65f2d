using System;
using System.Collections.Generic;

class Tree<K, V> where K : IComparable<K> {
  class Node {
    public K Key;
    public V Value;
    public Node Left, Right;
    public int Height = 1;
  }

  Node root;
  public int Height { get { return HeightOf(root); } }
  public void Put(K key, V value) { Put(ref root, key, value); }
  public IEnumerable<string> Entries { get { return Walk(root); } }

  static int HeightOf(Node node) { return node == null ? 0 : node.Height; }
  static int Lean(Node node) { return HeightOf(node.Left) - HeightOf(node.Right); }
  static void Measure(Node node) { node.Height = 1 + Math.Max(HeightOf(node.Left), HeightOf(node.Right)); }

  static void Rotate(ref Node top, bool right) {
    Node child = right ? top.Left : top.Right;
    if (right) { top.Left = child.Right; child.Right = top; } else { top.Right = child.Left; child.Left = top; }
    Measure(top);
    Measure(top = child);
  }

  static void Put(ref Node node, K key, V value) {
    if (node == null) { node = new Node { Key = key, Value = value }; return; }
    int order = key.CompareTo(node.Key);
    if (order == 0) node.Value = value;
    else if (order < 0) Put(ref node.Left, key, value);
    else Put(ref node.Right, key, value);
    Measure(node);
    if (Lean(node) > 1) { if (Lean(node.Left) < 0) Rotate(ref node.Left, false); Rotate(ref node, true); }
    if (Lean(node) < -1) { if (Lean(node.Right) > 0) Rotate(ref node.Right, true); Rotate(ref node, false); }
  }

  static IEnumerable<string> Walk(Node node) {
    if (node == null) yield break;
    foreach (string entry in Walk(node.Left)) yield return entry;
    yield return node.Key + ":" + node.Value;
    foreach (string entry in Walk(node.Right)) yield return entry;
  }
}

class Program {
  static void Main() {
    var squares = new Tree<int, long>();
    for (int i = 0; i < 1000; i++) squares.Put(i * 37 % 1000, (long)i * i);
    Console.WriteLine(squares.Height);
    var letters = new Tree<char, int>();
    string text = "balanced trees";
    for (int i = 0; i < text.Length; i++) letters.Put(text[i], i);
    Console.WriteLine(string.Join(" ", letters.Entries));
  }
}
