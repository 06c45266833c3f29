\\ Tests of quadl.gp: `make test-gp`. Under recover=0 an error ends gp with a failing status.
default(debugmem, 0);
read("gp/quadl.gp");

passed = 0;
same(got, want) = if(got === want, passed++, error("got ", got, ", want ", want));
fails(f, cause) =
{
  my(message = iferr(Str("the value ", f()), E, strjoin(component(E, 1)), errname(E) == "e_USER"));
  if(#strsplit(message, cause) > 1 && #strsplit(message, "quadl: ") > 1, passed++, error("got ", message, ", want an error with ", cause));
}
vectors(name) = [strsplit(line, "\t") | line <- readstr(Str("testdata/", name, ".tsv")), Vec(line)[1] != "#"];
column(rows, j) = [eval(row[j]) | row <- rows];

\\ The user's own variables must not matter.
x = 3; z = 5; a = 4; id = 7; null = 1; chosen = 2;

same(quadl(5, 2), -2/5);
same(quadl(5, 3), 0);
same(quadl(10^6 + 1, 20), lfun(10^6 + 1, -19));
same(quadl(1, 5000), -bernfrac(5000) / 5000);
same(quadl('y^2 + 'y - 1, 2), -2/5);
same(quadl("2.0.23.1", 3), -48);
same(quadl(20, 2, "field"), -2/5);
same(quadl(5, 2, ["double_check", "mod", 7, "method", "euler"]), Mod(-2/5, 7));
same(quadl(nfinit('y^2 - 20), 2), -2/5);
same(quadl([bnfinit('y^2 + 23), nfinit('x)], [1, 2]), [3, -1/12]);
same(quadl(vector(10, i, nfinit('y^2 - 2)), 2), vector(10, i, -1));
same(quadl(vector(9, i, 'y^2 - 2), 2), vector(9, i, -1));
same(quadlzeta(bnfinit('y^2 - 5, 1), 2), 1/30);
same(quadllambda(nfinit('y^2 + 35), 3), 2);
same(quadl(-10^12 - 3, 1, "grh"), qfbclassno(-10^12 - 3));
same(quadl([], 2), []);
same(quadl([5], 2), [-2/5]);
same(quadl(8, [2, 4]), [-1, 11]);
same(quadl([5, -23], [2, 3]), [-2/5, -48]);
same(quadlbernoulli(1, [0 .. 12]), apply(bernfrac, [0 .. 12]));
same(quadlzeta([5, 8], 2), [1/30, 1/12]);
same(quadlzeta("zeta32+", 2), 5820);
same(quadlzeta([Mod(2, 7)], 2), -1/21);
same(quadlcohen(2, [0 .. 61]), mfcoefs(mfEH(5/2), 61));
same(quadlchar(Mod(2, 5), 1), Mod(('z + 3) / 5, 'z^2 + 1));
same(quadlchar("5.2", 1), quadlchar(Mod(2, 5), 1));
same(#Vec(lift(quadlchar("40127.5", 1))), eulerphi(40126));
same(quadlhminus([23, 37]), [3, 37]);
same(quadlpositive(5, 2), [4/125, 2, 5]);
same(quadltable(2, 5, 12), [[5, -2/5], [8, -1], [12, -2]]);
same(quadltable(2, 6, 7), []);
same(quadllambda(-35, 3), 2);
same(quadlpadic(5, 7, -5), (1 + 7^5) * lfun(5, -5) + O(7^10));

same(quadlirregular(1, 157), [62, 110]);
same(quadlirregular(1, 31), []);
same(quadlirregular([1, 1, -4], [31, 37, 19]), [[], [32], [11]]);
same(quadlpositivezeta(1, 2), [1/6, 2, 1]);
same(quadlpositivezeta([Mod(4, 5)], 2), [2/375, 4, 5]);
same(quadlcoeffs(2, 4), [[0, -2/5]]);
same(apply(type, quadl([5, 20, 8], 2, "skip_refused")), ["t_FRAC", "t_ERROR", "t_INT"]);
same([[row[1], type(row[2])] | row <- quadltable(2, 5, 8, ["mod", 5, "skip_refused"])], [[5, "t_ERROR"], [8, "t_INTMOD"]]);

\\ Each function of the server's catalog but the summaries is here, with its parameters.
{
  my(catalog = quadl_parse(quadl_run(["{\"id\":1,\"op\":\"catalog\"}"])[1])[4], call = quadl_call);
  quadl_call = ((op, args, opt, decode) -> [op, #args]);
  foreach(catalog, entry,
    my(op = entry[2], count = #entry[4]);
    if(entry[8] == "summary", next);
    my(name = if(op == "L", "", op == "positive_L", "positive", quadl_replace(op, "_", "")), f = eval(Str("quadl", name)));
    same([op, type(f)], [op, "t_CLOSURE"]);
    same(arity(f), count + 1);
    same(f(), [op, count]));
  quadl_call = call;
}

\\ Several requests, too long for a command line.
Ds = [D | D <- [1 .. 40000], isfundamental(D)]; H = mfcoefs(mfEH(5/2), 40000);
same(quadl(Ds, 2), [H[D + 1] | D <- Ds]);

\\ A run of consecutive arguments has the values and the refusals that a falling vector has.
shown(v) = [if(type(x) == "t_ERROR", Str(x), x) | x <- v];
rises(f, v) = same(shown(f(v)), Vecrev(shown(f(Vecrev(v)))));
same(quadl_runs(concat([[7], [1 .. 40], [41.], [42 .. 50], [-5 .. 26]])), [[2, 41], [52, 83]]);
same(quadlcohen(2, [0 .. 40000]), H);
rises(n -> quadlcohen(3, n, "skip_refused"), concat([[9], [-3 .. 40], ["10^3"], [100 .. 140], [7]]));
rises(n -> quadlcohen(2, n, ["mod", 5, "skip_refused"]), [0 .. 60]);
rises(n -> quadlcohen(2, n, ["mod", 7]), [0 .. 60]);
rises(D -> quadl(D, 2, "skip_refused"), [-40 .. 40]);
rises(k -> quadl(1, k), [1 .. 40]);
rises(D -> quadllambda(D, 3, , "skip_refused"), [-40 .. 8]);
rises(n -> quadlhminus(n), [1 .. 40]);
fails(() -> quadl(concat([5 .. 50], 20), 2), "L[6,2]");
fails(() -> quadlcohen(2, concat([0 .. 50], 51.)), "exact integer");

same(quadltable(2, 0, 61, ["of", "cohen"]), [[n, H[n + 1]] | n <- [0 .. 61]]);
same(quadltable(2, 5, 8, ["of", "zeta", "mod", 7]), [[5, Mod(1/30, 7)], [8, Mod(1/12, 7)]]);
same(quadltable(2, 5, 8, ["of", "bernoulli"]), [[5, 4/5], [8, 2]]);
same(quadltable(2, 5, 5, ["of", "positive"]), [[5, [4/125, 2, 5]]]);
same(quadltable(2, 5, 5, ["of", "positivezeta"]), [[5, [2/375, 4, 5]]]);
same(quadltable(3, -8, -7, ["of", "lambda"]), [[-8, 1], [-7, 0]]);
same(quadltable(37, 1, 1, ["of", "irregular"]), [[1, [32]]]);
same([[row[1], type(row[2])] | row <- quadltable(2, 4, 5, ["of", "cohen", "mod", 5, "skip_refused"])], [[4, "t_INTMOD"], [5, "t_ERROR"]]);
fails(() -> quadltable(2, 5, 8, ["of", "hminus"]), "a table is of");
fails(() -> quadltable("2..4", 5, 8), "one k");
fails(() -> quadltable(2, 8, 5), "8");
fails(() -> quadl(5, 2, ["of", "zeta"]), "\"of\"");

\\ A rounded value has the current precision, and is right in all but its last bits.
near(got, want) = same([bitprecision(got), exponent(got - want) - exponent(want) < 6 - getlocalbitprec()], [bitprecision(1.), 1]);

foreach([64, 128, 1000], bits, localbitprec(bits); near(quadlvalue(-4, 2), Catalan); near(quadlvalue(Mod(2, 5), 2), lfun(Mod(2, 5), 2)));
near(quadlvalue(5, -1), -2/5);
near(quadlvalue(1, -999), zeta(-999));
same(quadlvalue(5, -2), 0);
same(quadlvalue([Mod(2, 5), Mod(4, 5)], 2), [quadlvaluechar("5.2", 2), quadlvalue(nfinit('y^2 - 5), 2)]);
near(quadlvaluederivative(5, 0), log((1 + sqrt(5)) / 2));
near(quadlvaluederivative(Mod(2, 5), -1), lfun(Mod(2, 5), -1, 1));
near(quadlvaluezeta([Mod(2, 7)], 3), lfun(polsubcyclo(7, 3), 3));
near(quadlvalueresidue([Mod(3, 4)]), Pi / 4);
same(quadltable(2, -4, -3, ["of", "value"]), [[D, quadlvalue(D, 2)] | D <- [-4, -3]]);
rises(s -> quadlvalue(1, s, "skip_refused"), [-20 .. 20]);
same(round(10^24 * quadlhardy(['y^2 + 'y + 1, 'y^2 - 1])), [2241465507098582781236668, 0]);
fails(() -> quadlvalue(1, 1), "pole");
fails(() -> quadl(5, 2, ["digits", 5]), "is exact");
G = quadlvalue(-4, 2, ["digits", 100]); localprec(120); same(abs(G - Catalan) < 1e-100, 1);
fails(() -> quadlhardy('x^2 + 1.), "exact rational");
{
  my(note = quadl_note);
  said = ""; quadl_note = ((line, chosen) -> said = line);
  quadlhardy('x^2 + 'x + 2457080965043150051, ["digits", 4]);
  same(#strsplit(said, "assume the"), 2);
  quadl_note = note;
}

P = 'a^2 - 8640 * 'a - 454569984;
same(quadlcusppolynomial([6, 15]), ['a + 24, P]);
same(quadlcusp(6, 5), 120);
same(quadlcusp(15, 4), Mod(-'a / 2016 - 58/21, P));
same(quadlcusp([15, 6, 12, 15], 4), [quadlcusp(k, 4) | k <- [15, 6, 12, 15]]);
same(apply(type, quadlcusp([6, 7, 15], 4, , "skip_refused")), ["t_INT", "t_ERROR", "t_POLMOD"]);
same(quadlcusp(15, 4, , ["mod", 11]) == quadlcusp(15, 4) * Mod(1, 11), 1);
same(quadlcuspbasis(12, [4, 5]), [[0, 1], [-272, 2]]);
same(quadltable(15, 3, 4, ["of", "cusp"]), [[n, quadlcusp(15, n)] | n <- [3, 4]]);
same(quadltable(12, 5, 5, ["of", "cuspbasis"]), [[5, [-272, 2]]]);
same(quadltable(6, 5, 7, ["of", "central"]), [[5, quadlcentral(6, 5)]]);
rises(n -> quadlcusp(15, n), [0 .. 40]);
near(quadlcusp(15, 4, 2), -polrootsreal(P)[2] / 2016 - 58/21);
near(quadlcentral(6, 1), lfun(lfunetaquo(Mat([1, 24])), 6));
same(quadlcentral(6, -3), 0);
fails(() -> quadlcusp(7, 4), "7");

rows = vectors("lambda");
same(quadllambda(column(rows, 1), column(rows, 2), column(rows, 3)), column(rows, 4));
rows = vectors("padic");
same(quadlpadic(column(rows, 1), column(rows, 2), column(rows, 4), column(rows, 3), 8), [eval(r[5]) + O(eval(r[2])^8) | r <- rows]);

fails(() -> quadl(20, 2), "the option \"field\"");
fails(() -> quadl(10^15 + 1, 10^5), "the option \"force\"");
fails(() -> quadl([5, 20, 8], 2), "L[20,2]");
fails(() -> quadl(concat(Ds, 20), 2), "L[20,2]");
fails(() -> quadl([5, 8], [2]), "differ in length");
fails(() -> quadl(5., 2), "exact integer");
{
foreach(['x^2 - 5., 'x^2 - (5 + 1e-50), 1. * 'x^2 - 5, 'x^2 + 0. * 'x - 5, Pol(5.), 'x^2 - 5 + O(7^3), Mod(1, 7) * 'x^2 - 5, 'y^2 - 'x,
    'x^2 - 5 + 0. * I], f,
  fails(() -> quadl(f, 2), "exact rational");
  fails(() -> quadl([8, f], 2), "exact rational");
  fails(() -> quadlzeta(f, 2), "exact rational"));
foreach([5., 5 + O(7^3), 5 + 0. * I, 5 + O('x), Mod('x, 'x^2 - 5.)], n,
  fails(() -> quadl(5, [2, n]), "exact integer");
  fails(() -> quadl(8, 2, ["mod", n]), "exact integer");
  fails(() -> quadltable(2, 1, n), "exact integer");
  fails(() -> quadlpadic(5, 7, n), "exact integer"));
}
fails(() -> quadl(nfinit('x^3 - 2), 2), "not quadratic");
fails(() -> quadl(5, 1/2), "k: ");
fails(() -> quadl(5, ""), "k: ");
fails(() -> quadl(5, 2, "fast"), "\"fast\"");
fails(() -> quadl(5, 2, "mod"), "needs a value");
fails(() -> quadl(5, 2, 7), "an option is a string");
fails(() -> quadl(5, 2, ["mod", 5]), "denominator");
fails(() -> quadlzeta(0, 2), "0");
fails(() -> quadlcohen(2, -1), "n");
fails(() -> quadlchar("6.2", 1), "6");
fails(() -> quadlhminus(0), "at least 1");
fails(() -> quadlpositive(5, 3), "form");
fails(() -> quadltable(0, 1, 10), "at least 1");
fails(() -> quadllambda(5, 3), "twist");
fails(() -> quadlpadic(1, 3, 1), "pole");
{
foreach(["5'", "5\"", "$HOME", "`true`", "5;true", "5\n", "5\\", "5&", "5>x"], text,
  fails(() -> quadl(text, 2), "may not stand");
  fails(() -> quadl(5, 2, text), "may not stand");
  fails(() -> quadl(5, 2, ["method", text]), "may not stand"));
}

\\ A server that is missing, says nothing, or is cut off in a value.
run = quadl_run;
quadl_run = (requests -> ["sh: 1: query: not found"]);
fails(() -> quadl(5, 2), "not found");
quadl_run = (requests -> []);
fails(() -> quadl(5, 2), "ended before");
fails(() -> quadltable(2, 5, 12), "ended before");
quadl_run = (requests -> my(lines = run(requests)); [lines[1], strjoin(Vec(lines[2])[1 .. 21])]);
fails(() -> quadl(5, 2), "ended before");

print(passed, " passed, 0 failed");
quit(0);
