\\ Checks for proofs.md. Run them with `make proofs`.
\\ One line for each identity. The lines marked PROOF are steps of a proof; the others are only tests.

default(debugmem, 0);
default(parisizemax, 400000000);

cases = 0; failures = 0; passed = 0;
check(ok) = cases++; if(!ok, failures++);
report(name) = printf("%-66s %6d cases, %d failures\n", name, cases, failures); passed += cases && !failures; cases = failures = 0;

\\ ---------- The formulas, as in brackets.md. Level 0 is family T.

chi4(n) = kronecker(-4, n);
gegenbauer(k, j, s, m) = sum(l = 0, j, (-1)^l * binomial(j - 1/2, l) * binomial(k - l - 3/2, j - l) * s^(2*j - 2*l) * m^l);
sigma1(n, r) = sumdiv(n, d, chi4(d) * d^r);
sigma2(n, r) = sumdiv(n, d, chi4(n/d) * d^r);
rho(n, r) = sigma1(n, r) - if(n % 2, 0, sigma2(n, r));
bracket(f, k, j, m, N) =
{ if(m, sum(s = 0, sqrtint(m - 1),
    if((m - s^2) % N, 0, if(s, 2, 1) * gegenbauer(k, j, s, m) * f((m - s^2)/N, k - 2*j - 1))));
}
columns(k, N, e) =
{ my(n);
  if(N == 0, return([0 .. k\6 - (k % 6 == 1)]));
  if(k % 2 == 0, return([0 .. k \ [6, 4, 3, 4][N/4]]));
  n = if(N == 1, [(k + 3)\4, (k + 2)\3, (k + 1)\4],
         N == 2, [(k + 3)\4, (k + 1)/2, (k + 1)\4],
         N == 3, [(k + 1)/2, (2*k + 2)\3, (k + 1)/2],
         N == 5, [(3*k + 2)\4, k, (3*k - 1)\4],
         N == 6, [0, k, (k + 1)/2],
         N == 7, [k, 0, 0])[e + 2];
  [0 .. n - 1] * if((N == 2 && e) || (N == 6 && e == 1), 2, 1);
}
column(k, N, j, D) =
{ if(N == 0, bracket(rho, k, j, -D, 1),
     k % 2 == 0, bracket(sigma, k, j, D, N),
     bracket(if(j % 2, sigma2, sigma1), k, j\2, -D / if(D % 2, 1, 4), N));
}
weight(k, N, e, D) =
{ if(N == 0, 1,
     k % 2 == 0, if(N == 16 && D % 8 != 1, 0, 1 + kronecker(D, N/4)),
     kronecker(D, 2) != e, 0,
     1 + kronecker(-D, N / gcd(N, 2)));
}
families(k) =
{ if(k % 2 == 0, [[4, 0], [8, 0], [12, 0], [16, 0]],
     [[N, e] | N <- [1, 2, 3, 5, 6, 7]; e <- [-1, 0, 1], #columns(k, N, e)]);
}
bb(k, r) = binomial(2*k, 2*r) * bernfrac(2*r) * bernfrac(2*k - 2*r);
gsum(k, n) = sum(r = 1, k, binomial(2*r - 1, n) * bb(k, r));
lambda(k, n) = bernfrac(2*k) * (1 + binomial(2*k - 1, n) - binomial(2*k - 1, n + 1)) + 2 * gsum(k, n);
Zvalue(k) = if(k % 2, eulerfrac(k - 1) / 2, -bernfrac(k) / k);
closedCoeff(k, j) =
{ -if(k % 2, 4^j, 1) * lambda(k, 2*k - 2 - 2*j) * binomial(k - 1, j)
    / (3*k * (2*k - 1) * Zvalue(k) * binomial(2*j, j) * binomial(2*k - 2, 2*j));
}

\\ L(chi_D, 1-k) from Bernoulli polynomials, and the fundamental D of the right sign but 1 and -4.
Lcache = Map();
Lvalue(D, k) =
{ my(v, F = abs(D), B);
  if(mapisdefined(Lcache, [D, k], &v), return(v));
  B = bernpol(k); v = -F^(k - 1) / k * sum(a = 1, F, kronecker(D, a) * subst(B, 'x, a/F));
  mapput(Lcache, [D, k], v); v;
}
discs(k, bound) = [D | D <- (-1)^k * [3 .. bound], isfundamental(D) && D != -4];

\\ ---------- Sections 1 and 2: quadratic forms.

Delta(D) = if(D > 0, D, -4*D);
genus(D, a, c) = if(D > 0, 1, a % 2, chi4(a), chi4(c));
star(P, w) = 'x^w * subst(P, 'x, 1/'x);
slashU(P, w) = 'x^w * subst(P, 'x, 1 - 1/'x);

\\ The forms with a > 0 > Q(t), for rational t.
formsAt(D, t) =
{ my(u = numerator(t), v = denominator(t), d = Delta(D), top = d * v^2, R = List());
  for(z = -sqrtint(top), sqrtint(top), if((top - z^2) % 4, next);
    fordiv((top - z^2)/4, a, my(b = (z - 2*a*u) / v);
      if(denominator(b) == 1 && (b^2 - d) % (4*a) == 0, listput(R, [a, b, (b^2 - d)/(4*a)]))));
  Vec(R);
}
Ppoly(D, k) = vecsum([genus(D, Q[1], Q[3]) * Pol(Q)^(k - 1) | Q <- formsAt(D, 0)]);
Avalue(D, k, t) = vecsum([genus(D, Q[1], Q[3]) * subst(Pol(Q), 'x, t)^(k - 1) | Q <- formsAt(D, t)]);
Ncount(D, a) = my(d = Delta(D)); sum(b = 0, 2*a - 1, if((b^2 - d) % (4*a), 0, genus(D, a, (b^2 - d)/(4*a))));
meanValue(D, k) = k * Zvalue(k) * Lvalue(D, k) / bernfrac(2*k);
close(a, b, tolerance) = abs(a - b) <= tolerance * abs(b);

{ foreach(discs(1, 100), D, for(s = -12, 12, my(n = s^2 + D);
    fordiv(n, d, forstep(sg = -1, 1, 2, my(a = sg*d, c = n/a, g = genus(D, a, c));
      check(g == genus(D, c, a) && g == genus(D, a, a + 2*s + c) && g == -genus(D, -a, -c))))));
  report("1.1 the weight chi is invariant, and odd");

  for(k = 2, 24, for(j = 0, (k - 1)\2,
    check(polcoef((1 + 's*'x + ('s^2 - 'm)/4*'x^2)^(k - 1), 2*j, 'x)
          == binomial(k - 1, j) / binomial(2*j, j) * gegenbauer(k, j, 's, 'm))));
  report("1.2 Q_j is a coefficient of (1 + sx + ux^2)^K");

  for(k = 2, 13, foreach(discs(k, 60), D, my(P = Ppoly(D, k), w = 2*k - 2);
    check(P == subst(P, 'x, -'x) && star(P, w) == -P);
    for(j = 0, (k - 1)\2, check(polcoef(P, w - 2*j)
      == binomial(k - 1, j) / binomial(2*j, j) * if(k % 2, 4^j * column(k, 0, j, D), column(k, 4, j, D))))));
  report("(1) the coefficients of P are the bracket sums");

  for(k = 2, 7, foreach(discs(k, 24), D, my(P = Ppoly(D, k));
    foreach([1, 1/2, 2/3, -3/5, 7/4], t, my(A = Avalue(D, k, t));
      check(A - t^(2*k - 2) * Avalue(D, k, 1/t) == subst(P, 'x, t) && A == Avalue(D, k, t + 1) && A == Avalue(D, k, -t)))));
  report("(2) A is even, periodic, and A - A* = P");

  foreach(concat(discs(0, 40), discs(1, 24)), D, foreach([1/2, 2/3, -3/5, 7/4, 5/8], t,
    check(vecsum([subst(Pol(Q), 'x, t) | Q <- formsAt(D, t)]) == -vecsum([Q[1] | Q <- formsAt(D, 0)]))));
  report("1.3 the sum of |Q(x)| is constant on the rationals");

  foreach(concat(discs(0, 100), discs(1, 100)), D, my(d0 = if(D > 0, 1, -4));
    check(vector(128, a, Ncount(D, a))
          == direuler(p = 2, 128, (1 - 'X^2) / (1 - kronecker(d0, p)*'X) / (1 - kronecker(D, p)*'X))));
  report("1.4 the Dirichlet series of N(a), 128 terms");

  for(k = 6, 11, foreach(discs(k, 24), D,
    check(close((-1)^(k - 1) * (k - 1)!^2 / (2*k - 1)! * Delta(D)^(k - 1/2) * sum(a = 1, 128, Ncount(D, a) / a^k),
                meanValue(D, k), 1e-9))));
  foreach([[5, 4], [8, 6], [-3, 5], [-7, 5], [-8, 7]], v,
    check(close(sum(i = 0, 40, Avalue(v[1], v[2], i/41)) / 41., meanValue(v[1], v[2]), 1e-4)));
  report("(3) the mean of A, by the series and by a Riemann sum");

  for(k = 2, 50, my(w = 2*k - 2);
    check(lambda(k, w) == 3*(2*k - 1) * bernfrac(2*k));
    forstep(n = 0, w, 2, check(gsum(k, n) + gsum(k, w - n) == -bernfrac(2*k) && lambda(k, w - n) == -lambda(k, n))));
  report("(4) lambda is antisymmetric");

  for(k = 2, 15, foreach(discs(k, 40), D,
    my(w = 2*k - 2, B = bernfrac(2*k), P = Ppoly(D, k), mu = meanValue(D, k) - polcoef(P, 0), R, J);
    P -= polcoef(P, 0) * (1 - 'x^w);
    R = subst(P, 'x, 'x + 1) - subst(P, 'x, 'x - 1);
    J = sum(r = 1, k - 1, polcoef(R, 2*r - 1) * zeta(2*r) * zeta(2*k - 2*r) / (w + 1) / binomial(w, 2*r - 1)) / zeta(2*k);
    check(close(J, sum(n = 0, w, polcoef(P, n) / binomial(w, n) * (gsum(k, n) - B * binomial(2*k - 1, n))) / (2*k - 1) / B, 1e-20));
    check(close(J, -3*mu + 2 * subst(intformal(P), 'x, 1), 1e-20))));
  report("(6), (7) the two values of the integral J");

  for(k = 2, 21, foreach(discs(k, 60), D, my(w = 2*k - 2, P = Ppoly(D, k));
    check(sum(n = 0, w, lambda(k, n) * polcoef(P, n) / binomial(w, n)) == -6*(2*k - 1) * bernfrac(2*k) * meanValue(D, k))));
  report("(5) lambda gives the mean");

  for(k = 2, 25, my(c = vector(k\2, i, closedCoeff(k, i - 1)));
    foreach(discs(k, 60), D, check(Lvalue(D, k) == sum(j = 0, k\2 - 1, c[j + 1] * column(k, if(k % 2, 0, 4), j, D)))));
  report("Theorem 1, the closed form");

  for(k = 2, 15, foreach(discs(k, 40), D, my(w = 2*k - 2, P = Ppoly(D, k), PU = slashU(P, w));
    check(P + PU + slashU(PU, w) == 0)));
  report("2 P lies in W");

  for(k = 2, 40, my(w = 2*k - 2);
    my(A = matconcat(vector(k\2, i, my(P = 'x^(w - 2*i + 2) - 'x^(2*i - 2), PU = slashU(P, w)); Col(P + PU + slashU(PU, w), -w - 1))));
    check(matrank(A) == (k - 1)\3 && k\2 - (k - 1)\3 == #columns(k, if(k % 2, 0, 4), 0)));
  report("2 the dimension of W is the number of columns");
}

\\ ---------- Section 3: the representation, in exact arithmetic.

\\ [M, R1, R0] of a family: the level, the residues kept, the residues at which all forms vanish.
classes(k, N, e) =
{ my(p = N >> valuation(N, 2), M = if(k % 2 == 0, N, e, 8*p, 4*N), R = [0 .. M - 1]);
  if(k % 2, [M, [r | r <- R, if(e, r % 8 == 5 + 2*e, r % 4 == 1 || r % 4 == 2)], [r | r <- R, kronecker(r, p) < 0]],
     N == 4, [4, [0, 1], [2, 3]],
     N == 8, [8, [0, 1, 4], [5]],
     N == 12, [12, [0, 1, 4, 9], [2, 3, 5, 6, 7, 8, 10, 11]],
     [16, [1, 9], []]);
}

\\ The sign in F|g|h = +-F|gh.
root(g, t) = sqrt(g[2, 1]*t + g[2, 2]);
cocycle(g, h) = my(t = 1/7 + I); round(real(root(g*h, t) / root(h, t) / root(g, (h[1, 1]*t + h[1, 2]) / (h[2, 1]*t + h[2, 2]))));

\\ The monomial matrices [pi(T), pi(S)].
induced(M, k) =
{ my(R = List([matid(2)]), act = List(), i = 0);
  while(i < #R, i++;
    listput(act, vector(2, t, my(g = [[1, 1; 0, 1], [0, -1; 1, 0]][t], h = R[i]*g, j = 1, c);
      while(j <= #R && (h / R[j])[1, 2] % M, j++);
      if(j > #R, listput(R, h));
      c = h / R[j];
      [j, cocycle(R[i], g) * cocycle(c, R[j]) * (kronecker(M * c[2, 1], c[2, 2]) * if(c[2, 2] % 4 == 1, 1, -I))^(2*k + 1)])));
  vector(2, t, matrix(#R, #R, a, b, if(act[a][t][1] == b, act[a][t][2])));
}

\\ [ex, S, z]: a basis where pi(T) is diagonal with entries z[ex + 1], z being the powers of e(1/M),
\\ and the matrix S of pi(S) in it. Basis vector number r + 1 is a multiple of u_r, for 0 <= r < M.
diagonal(M, k) =
{ my([T, S] = induced(M, k), n = #T, z = powers(Mod('y, polcyclo(M, 'y)), M - 1), seen = vector(n));
  my(ex = List(), B = List(), Binv = List(), exponent4 = c -> M/4 * (select(t -> t == c, [1, I, -1, -I], 1)[1] - 1));
  if(S^2 != (-I)^(2*k + 1) || (S*T)^3 != S^2 || T^M != 1, error("not a representation"));
  for(i = 1, n, if(seen[i], next);
    my(orbit = List(), j = i, a = 0, h);
    until(j == i, seen[j] = 1; listput(orbit, [j, a]); h = select(c -> c, T[j, ], 1)[1]; a += exponent4(T[j, h]); j = h);
    for(r = 0, M - 1, if((r * #orbit - a) % M, next);
      my(u = vector(n), v = vector(n));
      for(t = 1, #orbit, my([l, b] = orbit[t]); b -= r*(t - 1); u[l] = z[b % M + 1]; v[l] = z[-b % M + 1] / #orbit);
      listput(ex, r); listput(B, u); listput(Binv, v)));
  S = apply(c -> if(c, z[exponent4(c) + 1]), S);
  [Vec(ex), matconcat(Col(B)) * S * matconcat(Col(Binv))~, z];
}

\\ [dimension, tr S, tr ST, alpha(T)] of the least stable space that holds the basis vectors number gens + 1.
generated(E, gens) =
{ my([ex, S, z] = E, n = #ex, basis = List(), pivot = List(), at = vector(n), d);
  my(todo = List([vector(n, i, i == r + 1) | r <- gens]), blocks = [Vec(select(c -> c == r, ex, 1)) | r <- Set(ex)]);
  while(#todo, my(u = todo[#todo]); listpop(todo);
    foreach(blocks, b, my(v = vector(n), p);
      foreach(b, i, v[i] = u[i]);
      foreach(b, i, if(at[i] && v[i], v -= v[i] * basis[at[i]]));
      p = select(c -> c, v, 1); if(!#p, next); p = p[1]; v /= v[p];
      for(i = 1, #basis, if(basis[i][p], basis[i] -= basis[i][p] * v));
      listput(basis, v); listput(pivot, p); at[p] = #basis; listput(todo, v*S)));
  d = vector(#basis, i, basis[i] * S[, pivot[i]]);
  [#d, vecsum(d), sum(i = 1, #d, d[i] * z[ex[pivot[i]] + 1]), sum(i = 1, #d, ex[pivot[i]]) / #z];
}

\\ The dimension formula (F4). Its two elliptic matrices have orders 2 and 3, so their traces give alpha.
dimension(X, M, k) =
{ my(w = k + 1/2, n = X[1], value = c -> subst(lift(c), 'y, exp(2*Pi*I/M)), t2, t3, d);
  t2 = exp(Pi*I*w/2) * value(X[2]); t3 = conj(exp(Pi*I*w/3) * value(X[3]));
  d = n + n*w/12 - (n - t2)/4 - ((n - real(t3))/3 - imag(t3)/sqrt(27)) - X[4];
  if(abs(d - round(real(d))) > 1e-20, error("not an integer"));
  round(real(d));
}

models = Map();
model(M, k) = my(E); if(!mapisdefined(models, [M, k % 2], &E), E = diagonal(M, k); mapput(models, [M, k % 2], E)); E;

{ for(k0 = 2, 3, foreach(families(k0), f, my([N, e] = f, [M, R1, R0] = classes(k0, N, e), E = model(M, k0));
    my(X = generated(E, setunion(R1, R0)) - generated(E, R0));
    forstep(k = k0, k0 + 10, 2,
      check(dimension(X, M, k) == #columns(k, N, e) && #columns(k + 12, N, e) - #columns(k, N, e) == X[1]))));
  report("3.3 PROOF: d = n for 19 families and each k mod 12");

  foreach(Vec(models), key, my([M, k0] = key, [ex, S, z] = model(M, k0));
    my(X = [#ex, trace(S), sum(i = 1, #ex, S[i, i] * z[ex[i] + 1]), vecsum(ex) / M]);
    forstep(k = k0 + 2, 25, 2, check(dimension(X, M, k) == mfdim([M, k + 1/2], 4))));
  report("(F4) on the whole representation gives dim V(M)");
}

\\ ---------- Sections 3 and 4: the modular forms, against PARI's own bases.

cohen(k, m) =
{ my(D, f);
  if(m == 0, return(-bernfrac(2*k) / (2*k)));
  if(denominator(m) > 1 || ((-1)^k * m) % 4 > 1, return(0));
  [D, f] = coredisc((-1)^k * m, 1);
  Lvalue(D, k) * sumdiv(f, d, moebius(d) * kronecker(D, d) * d^(k - 1) * sigma(f/d, 2*k - 1));
}

\\ The coefficient of q^m in the form h of 3.2.
hcoeff(k, N, e, m) =
{ my(p = if(k % 2, N >> valuation(N, 2), N == 16, 2, N/4));
  if(k % 2 && e == 0, m *= 4);
  cohen(k, m) + kronecker((-1)^k, p) * p^(1 - k) * ((1 + p^(2*k - 1)) * cohen(k, m) - cohen(k, p^2 * m));
}

\\ The coefficient of q^m in the bracket of 3.1: the column, plus a term when m is a square.
bcoeff(k, N, j, m) =
{ my(i = if(k % 2, j\2, j), l = k - 2*i, f = if(k % 2 == 0, sigma, j % 2, sigma2, sigma1), s, c);
  c = if(k % 2 == 0, -bernfrac(l) / (2*l), j % 2 && l > 1, 0, eulerfrac(l - 1) / 4);
  bracket(f, k, i, m, N)
    + if(issquare(m, &s), if(s, 2, 1) * (c * gegenbauer(k, i, s, m) + if(l == 2, m^(i + 1) / (N * (2*i + 1)))));
}

spaces = Map();
space(M, k) =
{ my(B);
  if(!mapisdefined(spaces, [M, k], &B),
    B = mfcoefs(mfinit([M, k + 1/2], 4), 2 * mfsturm([M, k + 1/2]) + 24); mapput(spaces, [M, k], B));
  B;
}
inside(B, v) = matrank(matconcat([B, v])) == #B;
rowsAt(B, M, R) = vecextract(B, [i | i <- [1 .. #B~], setsearch(R, (i - 1) % M)], [1 .. #B]);

\\ The series R of (F5), and (H + R) / theta^3.
Rseries(t) =
{ my(y = imag(t));
  (2 + 2 * sum(s = 1, sqrtint(ceil(8/y)), my(a = 4*Pi*s^2*y); exp(-2*Pi*I*s^2*t) * sqrt(a) * incgam(-1/2, a))) / (16*Pi*sqrt(y));
}
zagier(t) = my(q = exp(2*Pi*I*t)); (sum(m = 0, 100, cohen(1, m) * q^m) + Rseries(t)) / (1 + 2 * sum(s = 1, 10, q^(s^2)))^3;

small = [[k, f[1], f[2]] | k <- [2 .. 8]; f <- families(k)];

{ for(k = 1, 7, foreach([2, 3, 5, 7], p, for(m = 0, 60, if(((-1)^k * m) % 4 < 2,
    check(cohen(k, p^2 * m) + kronecker((-1)^k * m, p) * p^(k - 1) * cohen(k, m) + p^(2*k - 1) * cohen(k, m/p^2)
          == (1 + p^(2*k - 1)) * cohen(k, m))))));
  report("(8) the recurrence of H");

  for(k = 2, 9, my(B = space(4, k)); check(inside(B, vectorv(#B~, i, cohen(k, i - 1)))));
  report("(F1) H lies in V(4)");

  for(k = 2, 7, foreach([2, 3, 5, 7], p, my(B = space(lcm(4, p), k), A = mfcoefs(mfinit([4, k + 1/2], 4), p^2 * #B~));
    for(j = 1, #A, check(inside(B, vectorv(#B~, i, A[p^2 * (i - 1) + 1, j]))))));
  report("(F3) U(p^2) maps V(4) into V(lcm(4,p))");

  foreach(small, v, my([k, N, e] = v, [M, R1, R0] = classes(k, N, e), B = space(M, k));
    foreach(columns(k, N, e), j, my(b = vectorv(#B~, i, bcoeff(k, N, j, i - 1)));
      check(inside(B, b) && rowsAt(Mat(b), M, R0) == 0)));
  report("3.1, (F2) the brackets lie in V(M) and vanish on R0");

  foreach(small, v, my([k, N, e] = v, [M, R1, R0] = classes(k, N, e), B = space(M, k), h = vectorv(#B~, i, hcoeff(k, N, e, i - 1)));
    check(inside(B, h) && rowsAt(Mat(h), M, R0) == 0);
    foreach(discs(k, 100), D, my(m = abs(D) / if(k % 2 && D % 2 == 0, 4, 1), c = weight(k, N, e, D));
      if(c, check(setsearch(R1, m % M) && hcoeff(k, N, e, m) == c * Lvalue(D, k)))));
  report("3.2 h lies in V(M), vanishes on R0, and gives the left side");

  foreach(small, v, my([k, N, e] = v, [M, R1, R0] = classes(k, N, e), B = space(M, k));
    if(#R0, B *= matker(rowsAt(B, M, R0)));
    check(matrank(rowsAt(B, M, R1)) == #columns(k, N, e)));
  report("3.3 the restrictions to R1 have dimension n");

  for(k = 2, 15, foreach(concat(families(k), if(k % 2, [[0, 0]], [])), f, my([N, e] = f, J = columns(k, N, e));
    my(Ds = [D | D <- discs(k, 700), weight(k, N, e, D)][1 .. #J + 6], A = matrix(#Ds, #J, r, i, column(k, N, J[i], Ds[r])));
    check(matrank(A) == #J && inside(A, vectorv(#Ds, r, weight(k, N, e, Ds[r]) * Lvalue(Ds[r], k))))));
  report("Theorems 2 and 3: rank n, and 6 spare rows hold");

  foreach([-1/4 + I/4, -1/5 + I/5, -1/3 + I/4, -1/7 + I/3], t,
    check(close(zagier(t / (4*t + 1)), zagier(t), 1e-15));
    foreach([2, 3], p, check(close(sum(j = 0, p^2 - 1, Rseries((t + j) / p^2)) / p^2, p * Rseries(t), 1e-15))));
  report("(F5) H + R is modular, and U(p^2)R = pR");

  \\ k = 1: every coefficient up to the Sturm bound of level 64p.
  foreach(families(1), f, my([N, e] = f, p = N >> valuation(N, 2), [M, R1, R0] = classes(1, N, e));
    my(ms = [m | m <- [0 .. 12*(p + 1)], setsearch(R1, m % M)], b = [bcoeff(1, N, 0, m) | m <- ms], h = [hcoeff(1, N, e, m) | m <- ms]);
    check(b != 0 && h != 0 && matrank(matconcat([b; h])) == 1));
  report("4 PROOF: k = 1, the 12 families up to the Sturm bound");

  foreach(families(1), f, my([N, e] = f, Ds = [D | D <- discs(1, 1000), weight(1, N, e, D)]);
    check(#Set([column(1, N, 0, D) / weight(1, N, e, D) / qfbhclassno(-D) | D <- Ds]) == 1));
  report("Theorem 4 for |D| <= 1000");
}

\\ An error skips lines, so count them.
print(if(passed == 25, "all passed", "FAILED"));
quit(passed != 25);
