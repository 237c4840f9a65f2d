;; The pipeline as one loop, written by hand.
(module
  (func (export "main") (result i64)
    (local $i i32)
    (local $sum i64)
    (block $done
      (loop $next
        (br_if $done (i32.ge_s (local.get $i) (i32.const 20000000)))
        (if (i32.eqz (i32.rem_s (local.get $i) (i32.const 3)))
          (then
            (local.set $sum (i64.add (local.get $sum) (i64.extend_i32_s (i32.mul (local.get $i) (i32.const 2)))))))
        (local.set $i (i32.add (local.get $i) (i32.const 1)))
        (br $next)))
    (local.get $sum)))
