\\ The GP functions of release 3e6de1f. If one of these tests fails, so does a user's script.
\\ These tests never change. A later release adds its own, and takes nothing away.
read("gp/quadl.gp");

\\ === compares the types too.
pin(got, want) = if(!(got === want), error("got ", got, ", want ", want));
refused(f) = pin(iferr(f(), E, errname(E)), "e_USER");

\\ Each function with its fewest arguments, with all of them, and with vectors.
pin(quadl(5, 2), -2/5);
pin(quadl(5, 2, ["mod", 7]), Mod(1, 7));
pin(quadl([5, -23], [2, 3]), [-2/5, -48]);
pin(quadl(8, [2, 4]), [-1, 11]);
pin(quadl([], 2), []);
pin(quadl('y^2 + 'y - 1, 2), -2/5);
pin(quadl("2.0.23.1", 3), -48);
pin(quadlbernoulli(1, 1), -1/2);
pin(quadlbernoulli(1, [0, 12], ["mod", 11]), [Mod(1, 11), Mod(-691/2730, 11)]);
pin(quadlzeta(5, 2), 1/30);
pin(quadlzeta([5, 8], 2, ["mod", 7]), [Mod(4, 7), Mod(3, 7)]);
pin(quadlzeta("zeta32+", 2), 5820);
pin(quadlzeta([Mod(2, 7)], 2), -1/21);
pin(quadlcohen(2, 20), -22/5);
pin(quadlcohen(2, [0 .. 2], "force"), [1/120, -1/12, 0]);
pin(quadlchar(Mod(2, 5), 1), Mod(('z + 3) / 5, 'z^2 + 1));
pin(quadlchar(["6.5"], 1, "primitive"), [Mod(Pol(1/3, 'z), 'z + 1)]);
pin(quadlhminus(37), 37);
pin(quadlhminus([23, 37], ["mod", 5]), [Mod(3, 5), Mod(2, 5)]);
pin(quadlpositive(5, 2), [4/125, 2, 5]);
pin(quadlpositive([20], 2, "field"), [[4/125, 2, 5]]);
pin(quadltable(2, 5, 12), [[5, -2/5], [8, -1], [12, -2]]);
pin(quadltable(2, 5, 8, ["bernoulli", "mod", 7]), [[5, Mod(5, 7)], [8, Mod(2, 7)]]);
pin(quadllambda(-35, 3), 2);
pin(quadllambda([-35, -40], [3, 7], 1, "force"), [2, 1]);
pin(quadlpadic(5, 7, -5), (1 + 7^5) * lfun(5, -5) + O(7^10));
pin(quadlpadic(1, 3, -20, , 4), 41923/9 + O(3^4));
pin(quadlpadic(5, 7, [1, 1/2], 0, 1, "force"), [4 + O(7), 4 + O(7)]);

\\ The other options.
pin(quadl(20, 2, "field"), -2/5);
pin(quadl(20, 2, "imprimitive"), -6/5);
pin(quadl(5, 2, ["double_check", "method", "euler", "kernel", "portable", "threads", 1]), -2/5);
pin(quadl(1001, 2, ["method", "brackets", "level", 4, "explain"]), lfun(1001, -1));
pin(concat([quadltable(2, 5, 13, ["shard", i, "shards", 2]) | i <- [0, 1]]), quadltable(2, 5, 13));

refused(() -> quadl(20, 2));
refused(() -> quadl([5, 20], 2));
refused(() -> quadl(5., 2));
refused(() -> quadltable(2, 5, 12, ["mod", 5]));

print("the released functions are unchanged");
quit(0);
