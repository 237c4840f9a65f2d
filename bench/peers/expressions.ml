type expr = Constant of int | Variable | Plus of expr * expr | Times of expr * expr

let rec build depth seed =
  if depth = 0 then if seed mod 3 = 0 then Variable else Constant (seed mod 100)
  else
    let left = build (depth - 1) (seed * 2) in
    let right = build (depth - 1) ((seed * 2) + 1) in
    if seed mod 5 < 3 then Plus (left, right) else Times (left, right)

let rec evaluate e x =
  match e with
  | Constant n -> n
  | Variable -> x
  | Plus (a, b) -> (evaluate a x + evaluate b x) mod 1000003
  | Times (a, b) -> (evaluate a x * evaluate b x) mod 1000003

let rec total e x sum = if x = 0 then sum else total e (x - 1) (sum + evaluate e x)
let () = print_int (total (build 16 1) 500 0)
