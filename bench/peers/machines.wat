;; The pipeline as three state machines that do not know one another, written by hand. -1 ends a stream.
(module
  (rec
    (type $next (func (param (ref $cursor)) (result i32)))
    (type $cursor (sub (struct (field $next (ref $next)))))
    (type $numbers (sub final $cursor (struct (field $next (ref $next)) (field $i (mut i32)) (field $count i32))))
    (type $stage (sub final $cursor (struct (field $next (ref $next)) (field $source (ref $cursor))))))
  (elem declare func $numbers $filter $double)

  (func $numbers (type $next) (param $self (ref $cursor)) (result i32)
    (local $state (ref $numbers))
    (local $i i32)
    (local.set $state (ref.cast (ref $numbers) (local.get $self)))
    (local.set $i (struct.get $numbers $i (local.get $state)))
    (if (i32.ge_s (local.get $i) (struct.get $numbers $count (local.get $state))) (then (return (i32.const -1))))
    (struct.set $numbers $i (local.get $state) (i32.add (local.get $i) (i32.const 1)))
    (local.get $i))

  (func $filter (type $next) (param $self (ref $cursor)) (result i32)
    (local $source (ref $cursor))
    (local $n i32)
    (local.set $source (struct.get $stage $source (ref.cast (ref $stage) (local.get $self))))
    (loop $again
      (local.set $n (call_ref $next (local.get $source) (struct.get $cursor $next (local.get $source))))
      (br_if $again (i32.gt_s (i32.rem_s (local.get $n) (i32.const 3)) (i32.const 0))))
    (local.get $n))

  (func $double (type $next) (param $self (ref $cursor)) (result i32)
    (local $source (ref $cursor))
    (local.set $source (struct.get $stage $source (ref.cast (ref $stage) (local.get $self))))
    (i32.mul (call_ref $next (local.get $source) (struct.get $cursor $next (local.get $source))) (i32.const 2)))

  (func (export "main") (result i64)
    (local $source (ref $cursor))
    (local $n i32)
    (local $sum i64)
    (local.set $source
      (struct.new $stage (ref.func $double)
        (struct.new $stage (ref.func $filter)
          (struct.new $numbers (ref.func $numbers) (i32.const 0) (i32.const 20000000)))))
    (loop $again
      (local.set $sum (i64.add (local.get $sum) (i64.extend_i32_s (local.get $n))))
      (local.set $n (call_ref $next (local.get $source) (struct.get $cursor $next (local.get $source))))
      (br_if $again (i32.ge_s (local.get $n) (i32.const 0))))
    (local.get $sum)))
