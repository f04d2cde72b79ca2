;; The first pass over UTF-8, sixteen bytes at a time. ./kernel.ts fills the tables, and names the same addresses.
(module
  (memory (export "memory") 8 8)

  ;; What carries over from one window of a text to the next, and what the pass has found.
  (global $FLAGS i32 (i32.const 0))
  (global $MARKS i32 (i32.const 4))
  (global $CHARACTERS i32 (i32.const 8))
  (global $CANDIDATE_COUNT i32 (i32.const 12))
  (global $RUN_COUNT i32 (i32.const 16))
  (global $UNITS i32 (i32.const 20))
  (global $LETTERS i32 (i32.const 24))
  (global $SLASHES i32 (i32.const 28))
  (global $DIGIT_RUN i32 (i32.const 32))
  (global $BLANK_RUN i32 (i32.const 36))
  (global $STATE i32 (i32.const 40))
  (global $OVERSHOOT i32 (i32.const 44))
  ;; Tables are at fixed offsets:
  ;;   0x00040  4 x 16 bytes   for each of a candidate's first letters, buckets by its low four bits
  ;;   0x00080  4 x 16 bytes   for a mark's first two bytes, buckets by their low and their high four bits
  ;;   0x00400  4 x 256 words  for each of a mark's first bytes, the marks that allow it
  ;;   0x02000  the window, and its padding
  ;;   0x0b000  the starts and ends of runs
  ;;   0x10000  the candidates
  ;;   0x20000  32,768 words   for a candidate's first three letters, a bit for each fourth
  ;;   0x40000  65,536 words   for each UTF-16 unit, its entry for the survey and, above that, its triggers

  ;; Begins a text.
  (func $reset
    (v128.store offset=0 (i32.const 0) (v128.const i64x2 0 0))
    (v128.store offset=16 (i32.const 0) (v128.const i64x2 0 0))
    (v128.store offset=32 (i32.const 0) (v128.const i64x2 0 0)))

  ;; Adds bits to the entries of some UTF-16 units. A script that has just started takes milliseconds for that.
  (func (export "paint") (param $from i32) (param $to i32) (param $bits i32)
    (local $at i32)
    (block $done (loop $units
      (br_if $done (i32.ge_s (local.get $from) (local.get $to)))
      (local.set $at (i32.shl (local.get $from) (i32.const 2)))
      (i32.store offset=0x40000 (local.get $at) (i32.or (i32.load offset=0x40000 (local.get $at)) (local.get $bits)))
      (local.set $from (i32.add (local.get $from) (i32.const 1)))
      (br $units))))

  ;; Reads the window up to $end, and looks a little past that. The last window is padded with full stops,
  ;; which nothing looks for.
  (func (export "sift") (param $end i32) (param $first i32) (param $last i32)
    (param $shortestDigits i32) (param $shortestBlanks i32) (result i32)
    (local $at i32) (local $here v128) (local $next v128) (local $low v128) (local $nextLow v128)
    (local $isLetter v128) (local $isReturn v128) (local $isBreak v128)
    (local $controls v128) (local $loneReturns v128) (local $nibble v128)
    (local $flags i32) (local $marks i32) (local $candidateCount i32) (local $runCount i32) (local $units i32)
    (local $letters i32) (local $slashes i32) (local $digitRun i32) (local $blankRun i32)
    (local $starts i32) (local $pairs i32) (local $mask i32) (local $bit i32) (local $byte i32) (local $word i32)
    (local $spelled i32)

    (if (local.get $first) (then (call $reset)))
    (if (local.get $last) (then
      (v128.store offset=0x2000 (local.get $end) (i8x16.splat (i32.const 0x2e)))
      (v128.store offset=0x2010 (local.get $end) (i8x16.splat (i32.const 0x2e)))
      (v128.store offset=0x2020 (local.get $end) (i8x16.splat (i32.const 0x2e)))
      ;; One more byte, so that a run at the very end is closed.
      (local.set $end (i32.add (local.get $end) (i32.const 1)))))
    (local.set $flags (i32.load (global.get $FLAGS)))
    (local.set $marks (i32.load (global.get $MARKS)))
    (local.set $units (i32.load (global.get $UNITS)))
    (local.set $letters (i32.load (global.get $LETTERS)))
    (local.set $slashes (i32.load (global.get $SLASHES)))
    (local.set $digitRun (i32.load (global.get $DIGIT_RUN)))
    (local.set $blankRun (i32.load (global.get $BLANK_RUN)))
    (local.set $nibble (i8x16.splat (i32.const 15)))

    (loop $blocks
      (local.set $here (v128.load offset=0x2000 (local.get $at)))
      (local.set $next (v128.load offset=0x2001 (local.get $at)))
      (local.set $low (v128.and (local.get $here) (local.get $nibble)))
      (local.set $nextLow (v128.and (local.get $next) (local.get $nibble)))

      ;; A bit of $starts for each character, and of $pairs for each that takes two UTF-16 units.
      (local.set $starts (i32.const 0xffff))
      (local.set $pairs (i32.const 0))
      (if (i8x16.bitmask (local.get $here)) (then
        (local.set $flags (i32.or (local.get $flags) (i32.const 1)))
        (local.set $starts (i8x16.bitmask (i8x16.gt_s (local.get $here) (i8x16.splat (i32.const 0xbf)))))
        (local.set $pairs (i8x16.bitmask (i8x16.ge_u (local.get $here) (i8x16.splat (i32.const 0xf0)))))))

      ;; Control characters, and carriage returns without a line feed.
      (local.set $isReturn (i8x16.eq (local.get $here) (i8x16.splat (i32.const 0x0d))))
      (local.set $isBreak (v128.or (local.get $isReturn)
        (i8x16.le_u (i8x16.sub (local.get $here) (i8x16.splat (i32.const 0x09))) (i8x16.splat (i32.const 1)))))
      (local.set $controls (v128.or (local.get $controls) (v128.or
        (v128.andnot (i8x16.le_u (local.get $here) (i8x16.splat (i32.const 0x1f))) (local.get $isBreak))
        (i8x16.eq (local.get $here) (i8x16.splat (i32.const 0x7f))))))
      (local.set $loneReturns (v128.or (local.get $loneReturns)
        (v128.andnot (local.get $isReturn) (i8x16.eq (local.get $next) (i8x16.splat (i32.const 0x0a))))))

      ;; Runs of blanks. One that matters is longer than a block, so it reaches an edge.
      (local.set $mask (i32.xor (i32.const -1)
        (i8x16.bitmask (i8x16.le_u (local.get $here) (i8x16.splat (i32.const 0x20))))))
      (local.set $blankRun (i32.add (local.get $blankRun) (i32.ctz (local.get $mask))))
      (local.set $flags (i32.or (local.get $flags)
        (i32.shl (i32.ge_u (local.get $blankRun) (local.get $shortestBlanks)) (i32.const 3))))
      (local.set $mask (i32.shl (local.get $mask) (i32.const 16)))
      (local.set $blankRun (select (i32.clz (local.get $mask)) (local.get $blankRun) (local.get $mask)))

      ;; Runs of Base64 digits, in either alphabet: letters, "/" to "9", "+", "-" and "_".
      (local.set $isLetter (i8x16.le_u
        (i8x16.sub (v128.or (local.get $here) (i8x16.splat (i32.const 0x20))) (i8x16.splat (i32.const 0x61)))
        (i8x16.splat (i32.const 25))))
      (local.set $mask (i32.xor (i32.const -1) (i8x16.bitmask (v128.or
        (v128.or (local.get $isLetter)
          (i8x16.le_u (i8x16.sub (local.get $here) (i8x16.splat (i32.const 0x2f))) (i8x16.splat (i32.const 10))))
        (i8x16.eq (local.get $here)
          (i8x16.swizzle (v128.const i8x16 1 0 0 0 0 0 0 0 0 0 0 0x2b 0 0x2d 0 0x5f) (local.get $low)))))))
      (local.set $bit (i32.ctz (local.get $mask)))
      (local.set $digitRun (i32.add (local.get $digitRun) (local.get $bit)))
      (local.set $mask (i32.shl (local.get $mask) (i32.const 16)))
      (if (i32.and (i32.ge_u (local.get $digitRun) (local.get $shortestDigits)) (i32.lt_u (local.get $bit) (i32.const 16))) (then
        (local.set $byte (i32.shl (local.get $runCount) (i32.const 2)))
        (local.set $bit (i32.add (local.get $units) (local.get $bit)))
        (i32.store offset=0xb000 (local.get $byte) (i32.sub (local.get $bit) (local.get $digitRun)))
        (i32.store offset=0xb004 (local.get $byte) (local.get $bit))
        (local.set $runCount (i32.add (local.get $runCount) (i32.const 2)))
        (local.set $flags (i32.or (local.get $flags) (i32.const 16)))))
      (local.set $digitRun (select (i32.clz (local.get $mask)) (local.get $digitRun) (local.get $mask)))

      ;; Marks. The buckets let few places through, and the tables then compare four bytes.
      (local.set $mask (i32.xor (i32.const 0xffff) (i8x16.bitmask (i8x16.eq (v128.const i64x2 0 0) (v128.and
        (v128.and
          (i8x16.swizzle (v128.load (i32.const 0x80)) (local.get $low))
          (i8x16.swizzle (v128.load (i32.const 0x90))
            (v128.and (i16x8.shr_u (local.get $here) (i32.const 4)) (local.get $nibble))))
        (v128.and
          (i8x16.swizzle (v128.load (i32.const 0xa0)) (local.get $nextLow))
          (i8x16.swizzle (v128.load (i32.const 0xb0))
            (v128.and (i16x8.shr_u (local.get $next) (i32.const 4)) (local.get $nibble)))))))))
      (if (local.get $mask) (then (loop $marks
        (local.set $byte (i32.add (local.get $at) (i32.ctz (local.get $mask))))
        (local.set $marks (i32.or (local.get $marks) (i32.and
          (i32.and
            (i32.load offset=0x400 (i32.shl (i32.load8_u offset=0x2000 (local.get $byte)) (i32.const 2)))
            (i32.load offset=0x800 (i32.shl (i32.load8_u offset=0x2001 (local.get $byte)) (i32.const 2))))
          (i32.and
            (i32.load offset=0xc00 (i32.shl (i32.load8_u offset=0x2002 (local.get $byte)) (i32.const 2)))
            (i32.load offset=0x1000 (i32.shl (i32.load8_u offset=0x2003 (local.get $byte)) (i32.const 2)))))))
        (br_if $marks (local.tee $mask (i32.and (local.get $mask) (i32.sub (local.get $mask) (i32.const 1))))))))

      ;; Candidates. A word begins after anything but a letter, or after an escape such as \n.
      ;; The two masks have this block in their high half, and the one before in their low half.
      (local.set $letters (i32.or (i32.shr_u (local.get $letters) (i32.const 16))
        (i32.shl (i8x16.bitmask (local.get $isLetter)) (i32.const 16))))
      (local.set $slashes (i32.or (i32.shr_u (local.get $slashes) (i32.const 16))
        (i32.shl (i8x16.bitmask (i8x16.eq (local.get $here) (i8x16.splat (i32.const 0x5c)))) (i32.const 16))))
      (local.set $mask (i32.and
        (i32.shr_u (i32.and (local.get $letters) (i32.or
          (i32.xor (i32.shl (local.get $letters) (i32.const 1)) (i32.const -1))
          (i32.shl (local.get $slashes) (i32.const 2)))) (i32.const 16))
        (i32.xor (i32.const 0xffff) (i8x16.bitmask (i8x16.eq (v128.const i64x2 0 0) (v128.and
          (v128.and
            (i8x16.swizzle (v128.load (i32.const 0x40)) (local.get $low))
            (i8x16.swizzle (v128.load (i32.const 0x50)) (local.get $nextLow)))
          (v128.and
            (i8x16.swizzle (v128.load (i32.const 0x60))
              (v128.and (v128.load offset=0x2002 (local.get $at)) (local.get $nibble)))
            (i8x16.swizzle (v128.load (i32.const 0x70))
              (v128.and (v128.load offset=0x2003 (local.get $at)) (local.get $nibble))))))))))
      (if (local.get $mask) (then (loop $candidates
        (local.set $bit (i32.ctz (local.get $mask)))
        ;; Four bytes, each as its place in the alphabet or else 0.
        (local.set $next (i8x16.sub
          (v128.or (v128.load32_zero offset=0x2000 (i32.add (local.get $at) (local.get $bit))) (i8x16.splat (i32.const 0x20)))
          (i8x16.splat (i32.const 0x60))))
        (local.set $word (i32x4.extract_lane 0
          (v128.and (local.get $next) (i8x16.le_u (local.get $next) (i8x16.splat (i32.const 26))))))
        (local.set $spelled (i32.or (i32.or
          (i32.and (local.get $word) (i32.const 0x1f))
          (i32.and (i32.shr_u (local.get $word) (i32.const 3)) (i32.const 0x3e0)))
          (i32.and (i32.shr_u (local.get $word) (i32.const 6)) (i32.const 0x7c00))))
        ;; The offset is always written, and kept if the word is a candidate.
        (local.set $byte (i32.sub (i32.shl (i32.const 1) (local.get $bit)) (i32.const 1)))
        (i32.store offset=0x10000 (i32.shl (local.get $candidateCount) (i32.const 2)) (i32.add (local.get $units) (i32.add
          (i32.popcnt (i32.and (local.get $starts) (local.get $byte)))
          (i32.popcnt (i32.and (local.get $pairs) (local.get $byte))))))
        (local.set $candidateCount (i32.add (local.get $candidateCount) (i32.and (i32.const 1) (i32.shr_u
          (i32.load offset=0x20000 (i32.shl (local.get $spelled) (i32.const 2)))
          (i32.shr_u (local.get $word) (i32.const 24))))))
        (br_if $candidates (local.tee $mask (i32.and (local.get $mask) (i32.sub (local.get $mask) (i32.const 1))))))))

      (local.set $units (i32.add (local.get $units) (i32.add (i32.popcnt (local.get $starts)) (i32.popcnt (local.get $pairs)))))
      (br_if $blocks (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))

    (local.set $flags (i32.or (i32.or (local.get $flags)
      (i32.shl (v128.any_true (local.get $controls)) (i32.const 1)))
      (i32.or (i32.shl (v128.any_true (local.get $loneReturns)) (i32.const 2))
        (i32.shl (i32.ne (local.get $candidateCount) (i32.const 0)) (i32.const 5)))))
    (i32.store (global.get $FLAGS) (local.get $flags))
    (i32.store (global.get $MARKS) (local.get $marks))
    (i32.store (global.get $CANDIDATE_COUNT) (local.get $candidateCount))
    (i32.store (global.get $RUN_COUNT) (local.get $runCount))
    (i32.store (global.get $UNITS) (local.get $units))
    (i32.store (global.get $LETTERS) (local.get $letters))
    (i32.store (global.get $SLASHES) (local.get $slashes))
    (i32.store (global.get $DIGIT_RUN) (local.get $digitRun))
    (i32.store (global.get $BLANK_RUN) (local.get $blankRun))
    (local.get $flags))

  ;; Runs the state machine of ../characters/survey.ts over the same window, and gathers the characters' triggers.
  ;; It may suspect too much, never too little.
  (func (export "survey") (param $end i32)
    (local $at i32) (local $stop i32) (local $bytes i32) (local $unit i32) (local $entry i32)
    (local $state i32) (local $mixed i32) (local $seen i32)
    (local.set $at (i32.load (global.get $OVERSHOOT)))
    (local.set $state (i32.load (global.get $STATE)))
    (block $done (loop $blocks
      (br_if $done (i32.ge_u (local.get $at) (local.get $end)))
      (local.set $stop (i32.add (local.get $at) (i32.const 16)))
      (if (i32.and (i32.le_u (local.get $state) (i32.const 1))
        (i32.eqz (i8x16.bitmask (v128.load offset=0x2000 (local.get $at))))) (then
        ;; ASCII alone mixes nothing. If it ends within a word, take that word to be Latin.
        (local.set $state (i32.and (i32.const 1) (i32.shr_u
          (i32.load offset=0x40000 (i32.shl (i32.load8_u offset=0x200f (local.get $at)) (i32.const 2))) (i32.const 8))))
        (local.set $at (local.get $stop))
        (br $blocks)))
      (loop $characters
        (local.set $bytes (i32.load offset=0x2000 (local.get $at)))
        (local.set $unit (i32.and (local.get $bytes) (i32.const 0xff)))
        (if (i32.lt_u (local.get $unit) (i32.const 0xc0))
          (then (local.set $at (i32.add (local.get $at) (i32.const 1))))
          (else (if (i32.lt_u (local.get $unit) (i32.const 0xe0))
            (then
              (local.set $unit (i32.or (i32.and (i32.shl (local.get $bytes) (i32.const 6)) (i32.const 0x7c0))
                (i32.and (i32.shr_u (local.get $bytes) (i32.const 8)) (i32.const 0x3f))))
              (local.set $at (i32.add (local.get $at) (i32.const 2))))
            (else
              (local.set $entry (i32.ge_u (local.get $unit) (i32.const 0xf0)))
              (local.set $unit (i32.or (i32.or (i32.and (i32.shl (local.get $bytes) (i32.const 12)) (i32.const 0xf000))
                (i32.and (i32.shr_u (local.get $bytes) (i32.const 2)) (i32.const 0xfc0)))
                (i32.and (i32.shr_u (local.get $bytes) (i32.const 16)) (i32.const 0x3f))))
              (local.set $at (i32.add (local.get $at) (i32.const 3)))
              ;; Four bytes count as their high surrogate.
              (if (local.get $entry) (then
                (local.set $unit (i32.add (i32.const 0xd7c0) (i32.shr_u (local.get $unit) (i32.const 4))))
                (local.set $at (i32.add (local.get $at) (i32.const 1)))))))))
        (local.set $entry (i32.load offset=0x40000 (i32.shl (local.get $unit) (i32.const 2))))
        (local.set $seen (i32.or (local.get $seen) (local.get $entry)))
        (local.set $state (i32.and (i32.const 0xff)
          (i32.or (i32.and (local.get $state) (i32.shr_u (local.get $entry) (i32.const 8))) (local.get $entry))))
        (local.set $mixed (i32.or (local.get $mixed) (i32.and (local.get $state) (i32.sub (local.get $state) (i32.const 1)))))
        (br_if $characters (i32.lt_u (local.get $at) (local.get $stop))))
      (br $blocks)))
    (i32.store (global.get $OVERSHOOT) (i32.sub (local.get $at) (local.get $end)))
    (i32.store (global.get $STATE) (local.get $state))
    (i32.store (global.get $CHARACTERS) (i32.or (i32.load (global.get $CHARACTERS)) (i32.shr_u (local.get $seen) (i32.const 16))))
    (i32.store (global.get $FLAGS) (i32.or (i32.load (global.get $FLAGS))
      (i32.shl (i32.ne (local.get $mixed) (i32.const 0)) (i32.const 1))))))
