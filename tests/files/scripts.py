"""Seeded scripts against real Octave. A long run: python -m tests.files.scripts 5000."""

import random
import sys
import tempfile
import warnings
from collections import Counter
from pathlib import Path

import numpy as np

import hermite_exact as hx
from tests.octave import octave

START = "a = 2; b = -3; t = 0.1; v = [1 2 3]; M = [1 2; 3 5]; p.k = 4; w = 'on';\n"
START += "A = [0 1; -2 -3]; B = [0; 1]; C = [1 0];\n"
# A name in angle brackets stands for one of its forms; the first three are not recursive.
GRAMMAR = {
    "x": "a ¦ b ¦ <n> ¦ <n> ¦ t ¦ p.k ¦ v(<i>) ¦ v(end) ¦ A(<i>,<i>) ¦ M(end-1) ¦ -<x>"
    " ¦ (<x> - <x>)"
    " ¦ <x>*<x> ¦ <x>+<x> ¦ <x>/4 ¦ <x>^2 ¦ 2^-<i> ¦ <i>^2^<i> ¦ numel(v) ¦ size(v, <i>) ¦ abs(<x>)"
    " ¦ max(<x>, 1) ¦ floor(<x>) ¦ mod(<x>, 3) ¦ (<if>) ¦ det(<m>) ¦ sum(v) ¦ (C*B) ¦ a' ¦ cos(a)",
    "n": "0 ¦ 1 ¦ 2 ¦ 3 ¦ 0.3 ¦ .5 ¦ 1e1 ¦ 2. ¦ 25d-2",
    "i": "1 ¦ 2 ¦ 1 ¦ 2",
    "row": "C ¦ B' ¦ [<x>, <x>] ¦ [<x> <x>] ¦ [<x> -<x>] ¦ [<x> - <x> <x>] ¦ [a (<x>)] ¦ A(<i>, :)"
    " ¦ v(1:2) ¦ v([3 1]) ¦ v(end:-1:end-1) ¦ <row>*<m> ¦ (<row>/M) ¦ diag(<m>).' ¦ (1:2)"
    " ¦ [<x> ...it's\n <x>] ¦ v([true false true]) ¦ [[], a' b'] ¦ M([1 4]) ¦ [a +b] ¦ [~a ~b]"
    " ¦ sum(<m>)",
    "m": "A ¦ M ¦ eye(2) ¦ [<row>; <row>] ¦ [<x> <x> % it's; 3\n <x>, <x>;] ¦ [<row>' <row>']"
    " ¦ <m>'"
    " ¦ <m>*<m> ¦ (<m> + <x>) ¦ <m>.*<m> ¦ <m> - <row> ¦ M\\<m> ¦ inv(M) ¦ <m>^2 ¦ <m>.^2 ¦ -<m>"
    " ¦ diag(<row>) ¦ diag(<x>, -1) ¦ blkdiag(<x>, <x>) ¦ kron(<row>, B) ¦ reshape(<m>(:), 2, 2)"
    " ¦ fliplr(<m>) ¦ repmat(<row>, 2, 1) ¦ triu(<m>) ¦ [1 -2\n 3e0 +4] ¦ A([2 1], :) ¦ 2./M",
    "if": "a ¦ b > 0 ¦ <x> == <x> ¦ <x> <= <x> ¦ <x> ~= <x> ¦ <if> && <if> ¦ <if> | <if> ¦ ~(<if>)"
    " ¦ t*3 == 0.3 ¦ t == 0.1 ¦ strcmp(w, 'on') ¦ isempty(v) ¦ <m> ¦ [] ¦ isprime(3) ¦ !a ¦ v > 1",
    "s": "a = <x> ¦ A = <m> ¦ A(<i>, <i>) = <x> ¦ b = <x> ¦ M = <m> ¦ B = <row>' ¦ C = <row>"
    " ¦ A(:, <i>) = <row> ¦ A(<i>) = <x> ¦ A(:) = <m>' ¦ A(A < 0) = <x> ¦ v(end+1) = <x>"
    " ¦ v(<i>) = [] ¦ C(end+1, :) = <row> ¦ B(2, 3) = <x> ¦ p.k = <x> ¦ p = struct('k', <x>)"
    " ¦ A += <m> ¦ a *= <x> ¦ b++ ¦ [a, b] = size(v) ¦ [a, b] = deal(b, a) ¦ [V, D] = eig(M)"
    " ¦ [~, a] = max(v) ¦ w = 'A = 1; % end' ¦ w = \"off\" ¦ format long ¦ disp 'A = 2; b = 1'"
    " ¦ fprintf('%d; A = 1\\n', a) ¦ eval('A(1) = 7;') ¦ clear a ¦ z = {1, 'end'} ¦ f = @(a) a + 1"
    " ¦ % A = 1\n<s> ¦ \n%{\nA = 1\n%}\n<s> ¦ a = b = <x> ¦ clear Z; Z(2, :) = <row>; A = Z"
    " ¦ if <if>\n<b>\nend ¦ if (<if>) <s>; else <s>; endif ¦ if <if>, <b>\nelseif <if>\n<b>\nend"
    " ¦ switch <x>\ncase 2\n<b>\ncase {1, -3}\n<b>\notherwise\n<b>\nend"
    " ¦ switch w, case 'on', <s>; end ¦ for k = 1:<i>\n<loop>\nA(k) = k;\nend"
    " ¦ for (a = <row>) <loop>\nendfor ¦ for k = <m>, B = k; end ¦ for a = 1:0, <s>; end"
    " ¦ for k = 0:t:0.3, b = b + k; end ¦ try\n<s>;\nv(9);\n<s>;\ncatch\n<s>;\nend"
    " ¦ n = 0; while n < 2, n = n + 1; <plain>; end ¦ do\n<s>;\nuntil true ¦ if <if>, return, end",
    "plain": "A = A*2 ¦ a = <x> ¦ if <if>, break, end; A(1) = n",
    "loop": "<b> ¦ <b> ¦ <b> ¦ <s>; if <if>, break; end\n<b> ¦ if <if>, continue, end; <b>",
    "b": "<s>; ¦ <s>, <s>; ¦ <s>;\n<s>;",
}
FORMS = {name: forms.split(" ¦ ") for name, forms in GRAMMAR.items()}


def expanded(text, rng, depth=0):
    for name in FORMS:
        while f"<{name}>" in text:
            form = rng.choice(FORMS[name][: 3 if depth > rng.randint(1, 3) else None])
            text = text.replace(f"<{name}>", expanded(form, rng, depth + 1), 1)
    return text


def script(seed):
    rng = random.Random(seed)
    return START + expanded("<s>;\n" * rng.randint(1, 5), rng) + "A(2) = A(2) + a - b;\n"


RUNNER = """1;
function text = plant_of(file__)
  evalc('source(file__)');
  text = sprintf('%.17g ', size(A), size(B), size(C), A, B, C);
  if ~(isreal(A) && isreal(B) && isreal(C)), text = ''; end
end
for k = 0:COUNT - 1
  try, text = plant_of(sprintf('s%d.m', k)); catch, text = ''; end
  printf('plant %s\\n', text);
end
"""


def outcomes(seeds, folder):
    """Count the scripts that load as in Octave, are refused, or fail there. Assert the first."""
    for k, seed in enumerate(seeds):
        (folder / f"s{k}.m").write_text(script(seed))
    (folder / "runner.m").write_text(RUNNER.replace("COUNT", str(len(seeds))))
    lines = [x for x in octave("runner", folder).splitlines() if x.startswith("plant ")]
    counts = Counter()
    for k, (seed, line) in enumerate(zip(seeds, lines, strict=True)):
        expected = [float(x) for x in line.split()[1:]]
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", hx.AmbiguityWarning)
                plant = hx.Plant.load(folder / f"s{k}.m")
        except hx.InputError:
            plant = None
        if plant and expected:
            matrices = [x.to_numpy() for x in (plant.A, plant.B, plant.C)]
            if expected[2:4] == [1, plant.states]:  # a row serves for a single input
                expected[2:4] = plant.states, 1
            found = np.concatenate([*(x.shape for x in matrices), *(x.T.flat for x in matrices)])
            message = f"seed {seed}:\n{script(seed)}\n{found}\n{expected}"
            assert len(found) == len(expected), message
            assert np.allclose(found, expected, rtol=1e-8, atol=1e-8), message
            assert not plant.D.to_numpy().any(), message
        counts["fails in Octave" if not expected else "equal" if plant else "refused"] += 1
    return counts


if __name__ == "__main__":
    total = Counter()
    for first in range(0, int(sys.argv[1]), 500):
        with tempfile.TemporaryDirectory() as name:
            total += outcomes(range(first, first + 500), Path(name))
        print(dict(total), flush=True)
