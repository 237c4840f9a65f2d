;; A recursion in a line, written by hand with no count of its depth.
(module
  (func $fold (param $n i32) (param $seed i32) (result i32)
    (if (i32.eqz (local.get $n)) (then (return (local.get $seed))))
    (i32.add
      (i32.mul (call $fold (i32.sub (local.get $n) (i32.const 1)) (local.get $seed)) (i32.const 31))
      (local.get $n)))
  (func (export "main") (result i32)
    (local $round i32)
    (local $hash i32)
    (loop $next
      (local.set $hash (call $fold (i32.const 100) (local.get $hash)))
      (br_if $next (i32.lt_s (local.tee $round (i32.add (local.get $round) (i32.const 1))) (i32.const 2000000))))
    (local.get $hash)))
