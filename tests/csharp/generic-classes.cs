using System;

class Stack<T> {
  T[] items = new T[2];
  public int Count { get; private set; }
  public void Push(T item) {
    if (Count == items.Length) {
      var larger = new T[Count * 2];
      for (int i = 0; i < Count; i++) larger[i] = items[i];
      items = larger;
    }
    items[Count++] = item;
  }
  public T Pop() {
    if (Count == 0) throw new InvalidOperationException("empty stack");
    T top = items[--Count];
    items[Count] = default(T);
    return top;
  }
}

class Pair<A, B> {
  public readonly A First;
  public readonly B Second;
  public Pair(A first, B second) { First = first; Second = second; }
  public Pair<B, A> Flip() { return new Pair<B, A>(Second, First); }
  public Pair<C, B> Map<C>(Func<A, C> f) { return new Pair<C, B>(f(First), Second); }
  public override string ToString() { return "(" + First + ", " + Second + ")"; }
}

class Labelled<T> : Pair<string, T> { public Labelled(T value) : base("label", value) { } }

class Program {
  static void Main() {
    var stack = new Stack<Pair<int, string>>();
    for (int i = 0; i < 5; i++) stack.Push(new Pair<int, string>(i, new string('*', i)));
    while (stack.Count > 2) Console.WriteLine(stack.Pop().Map(n => n / 2.0).Flip());
    Pair<string, bool> labelled = new Labelled<bool>(true);
    Console.WriteLine(labelled + " " + (labelled is Labelled<bool>) + " " + ((object)labelled is Labelled<int>));
    try { new Stack<char>().Pop(); } catch (InvalidOperationException e) { Console.WriteLine(e.Message); }
  }
}
