type peano = Zero | Succ of peano

let rec peano n = if n = 0 then Zero else Succ (peano (n - 1))
let rec number p sum = match p with Zero -> sum | Succ q -> number q (sum + 1)

let rec at_most a b =
  match (a, b) with Zero, _ -> true | _, Zero -> false | Succ x, Succ y -> at_most x y

let rec insert p l =
  match l with [] -> [ p ] | h :: t -> if at_most p h then p :: l else h :: insert p t

let rec sort = function [] -> [] | h :: t -> insert h (sort t)

let rec random count seed =
  if count = 0 then [] else peano (seed mod 1000) :: random (count - 1) (seed * 16807 mod 2147483647)

let checksum = List.fold_left (fun sum p -> ((sum * 31) + number p 0) mod 1000003) 0
let () = print_int (checksum (sort (random 1500 1)))
