\\ quadl from GP: read this file, then see ?quadl. It runs `query serve`, once for each call.
\\ query, or the wheel's quadl, must be on the path, or be named by the environment variable QUADL_QUERY.
\\ GP's extern ignores the exit status and reads no output as 0. So a request counts as answered only
\\ when its last reply has come, and anything else is an error.

quadl_join(v) = strjoin(v, ",");
quadl_replace(text, old, new) = strjoin(strsplit(text, old), new);
quadl_unquote(json) = quadl_replace(json, "\"", "");

\\ Only these characters reach the shell. None is special within '...', or within a JSON string.
quadl_check(text) =
{
  my(allowed = Set(Vec("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,+-*/^()_")));
  foreach(Vec(text), c, if(!setsearch(allowed, c), error("quadl: the character ", c, " may not stand in ", text)));
  text;
}

\\ The polynomial in x. Its coefficients must be rational, as a t_REAL may print like an integer that it is not.
quadl_polynomial(f) =
{
  foreach(Vec(f), c, if(type(c) != "t_INT" && type(c) != "t_FRAC", error("quadl: expected exact rational coefficients, but got ", f)));
  Pol(Vec(f), 'x);
}

\\ Whether x comes from nfinit or bnfinit. An nf has a matrix as its eighth entry, which a list of arguments has not.
quadl_isfield(x) = type(x) == "t_VEC" && iferr(type(x.nf[8]) == "t_MAT" && (x === x.nf || type(x[1]) == "t_MAT"), E, 0);

quadl_discriminant(K) =
{
  if(poldegree(K.pol) > 2, error("quadl: the field of ", K.pol, " is not quadratic; quadlzeta takes an abelian field by its characters"));
  K.disc;
}

\\ One argument as JSON. "" stands for one that was left out.
quadl_json(x) =
{
  my(t = type(x));
  if(t == "t_INT", return(Str(x)));
  if(x === "", return("null"));
  if(quadl_isfield(x), return(Str(quadl_discriminant(x))));
  if(t == "t_VEC", return(Str("[", quadl_join(apply(quadl_json, x)), "]")));
  if(t == "t_POL", x = quadl_polynomial(x));
  if(!setsearch(["t_FRAC", "t_INTMOD", "t_POL", "t_STR"], t), error("quadl: expected an exact integer, but got ", x));
  Str("\"", quadl_check(Str(x)), "\"");
}

\\ The options as a map: a switch is its name, and any other name is followed by its value.
quadl_options(opt) =
{
  my(chosen = Map(), i = 1, valued = ["digits", "kernel", "level", "method", "mod", "of", "shard", "shards", "threads"]);
  if(type(opt) != "t_VEC", opt = [opt]);
  while(i <= #opt,
    my(name = opt[i]);
    if(type(name) != "t_STR", error("quadl: an option is a string such as \"double_check\", not ", name));
    my(has_value = setsearch(valued, name) > 0);
    if(has_value && (i == #opt || (name == "mod" && type(opt[i + 1]) == "t_STR")),
      error("quadl: the option \"", name, "\" needs a value after it"));
    mapput(chosen, name, if(has_value, quadl_json(opt[i + 1]), "true"));
    i += 1 + has_value);
  chosen;
}

\\ The digits of the current precision, rounded up.
quadl_digits() = getlocalbitprec() * 30103 \ 10^5 + 1;

\\ The options for a call with this decoder. Only a rounded value has digits.
quadl_choose(opt, decode) =
{
  my(chosen = quadl_options(opt), has_digits = mapisdefined(chosen, "digits"));
  if(decode === quadl_real,
    if(!has_digits, mapput(chosen, "digits", Str(quadl_digits()))),
    if(has_digits, error("quadl: this value is exact: drop the option \"digits\"")));
  chosen;
}

\\ The lines that the server prints. A command line holds about 128 kB, so more goes through a file.
quadl_run(requests) =
{
  my(server = "\"${QUADL_QUERY:-$(command -v query || command -v quadl || echo query)}\" serve", text = strjoin(requests, "\n"), made, file);
  if(#text < 50000, return(externstr(Str("printf '%s\\n' '", text, "' | ", server, " 2>&1"))));
  made = externstr("mktemp");
  if(#made != 1, error("quadl: cannot make a temporary file"));
  file = Str("'", quadl_replace(made[1], "'", "'\\''"), "'");
  my(handle = fileopen(made[1], "w"));
  filewrite(handle, text);
  fileclose(handle);
  externstr(Str("{ rm -f ", file, "; ", server, "; } < ", file, " 2>&1"));
}

\\ A message of the server, with options.force spelt as a call here would have it.
quadl_respell(message) =
{
  my(parts = strsplit(message, "options."));
  for(i = 2, #parts,
    my(c = Vec(parts[i]), n = 0);
    while(n < #c && (c[n + 1] == "_" || cmp(c[n + 1], "a") >= 0 && cmp(c[n + 1], "z") <= 0), n++);
    parts[i] = Str("the option \"", strjoin(c[1 .. n]), "\"", strjoin(c[n + 1 .. #c])));
  strjoin(parts);
}

\\ A reply as a GP vector: the object {"id":1,"rows":[...]} is ["id", 1, "rows", [...]]. [] for any other line.
quadl_parse(line) =
{
  my(parts = strsplit(line, "\":"), null = 0);
  if(#parts < 3 || parts[1] != "{\"id", return([]));
  \\ A list of rationals is read in one step, as numbers: GP parses strings slowly, and would then have to evaluate each.
  my(pieces = if(#parts == 3, strsplit(parts[3], "\""), []));
  if(#pieces > 2 && pieces[1] == "[" && #strsplit(pieces[2], "0x") > 1, parts[3] = strjoin(pieces));
  iferr(eval(quadl_replace(quadl_replace(strjoin(parts, "\","), "{", "["), "}", "]")), E, [], errname(E) == "e_SYNTAX");
}

\\ A hypothesis that the digits rest on must not pass unseen. Any other note is part of the explanation.
quadl_note(line, chosen) = if(#strsplit(line, "assume the") > 1, warning("quadl: ", line), mapisdefined(chosen, "explain"), print(line));

\\ The rows of all the calls [op, args as JSON], in order. The error is that of the first call that has one.
quadl_rows(calls, chosen) =
{
  my(options = quadl_join([Str(quadl_json(name), ":", mapget(chosen, name)) | name <- Vec(chosen)]));
  my(requests = vector(#calls, id,
    Str("{\"id\":", id, ",\"op\":\"", calls[id][1], "\",\"args\":[", calls[id][2], "],\"options\":{", options, "}}")));
  my(rows = vector(#calls, id, List([[]])), errors = vector(#calls + 1), answered = 0, stray = List());
  foreach(quadl_run(concat(["{\"id\":0,\"op\":\"hello\",\"args\":[1]}"], requests)), line,
    my(reply = quadl_parse(line));
    if(#reply != 4, listput(stray, line),
      reply[3] == "error", errors[reply[2] + 1] = reply[4][4],
      reply[3] == "explain", print(quadl_respell(reply[4])),
      reply[3] == "note", quadl_note(reply[4], chosen),
      reply[3] == "rows", listput(rows[reply[2]], reply[4]),
      reply[3] == "result", answered++));
  foreach(errors, message, if(message, error("quadl: ", quadl_respell(message))));
  if(answered != #calls + 1, error("quadl: query serve ended before it had answered. ", strjoin(Vec(stray), "\n")));
  concat([concat(Vec(r)) | r <- rows]);
}

\\ A rational in the server's hexadecimal, or its class under the option "mod"; or a vector of these.
quadl_number(text, chosen) = if(mapisdefined(chosen, "mod"), Mod(eval(text), eval(mapget(chosen, "mod"))), eval(text));

\\ A decimal, real or complex, at the current precision or at the greater one of the option "digits". A 0 is exact.
quadl_real(text, chosen) =
{
  my(n = eval(mapget(chosen, "digits")), bits = if(n > quadl_digits(), n * 10 \ 3, getlocalbitprec()));
  localbitprec(bits);
  bitprecision(1. * eval(text), bits);
}

\\ A polynomial in a, from its coefficients; a number, if there is only one.
quadl_ina(x, chosen) = my(c = quadl_number(x, chosen)); if(#c == 1, c[1], Polrev(c, 'a));

\\ Under the option "skip_refused", a row may be ["refused", ["kind", kind, "message", message, ...]].
quadl_isrefused(row) = type(row) == "t_VEC" && #row && row[1] === "refused";
quadl_refusal(row) = iferr(error("quadl: ", quadl_respell(row[2][4])), E, E);

\\ An nf, a bnf or a vector of characters names one field. Any other vector asks for a value for each entry.
quadl_takesfield(op) = setsearch(["positive_zeta", "value_residue", "value_zeta", "zeta"], op);
quadl_islist(op, x) = type(x) == "t_VEC" && !quadl_isfield(x) && !(quadl_takesfield(op) && #x && type(x[1]) == "t_INTMOD");

\\ The runs of consecutive integers in a vector that are long enough to pay for a request, as [first place, last place].
quadl_runs(v) =
{
  my(shortest = 32, n = #v, runs = List(), start = 1, fits = (x -> type(x) == "t_INT" && abs(x) < 10^18));
  if(n < shortest, return([]));
  if(fits(v[1]) && fits(v[n]) && v === [v[1] .. v[1] + n - 1], return([[1, n]]));
  for(i = 1, n,
    if(i < n && type(v[i]) == "t_INT" && v[i + 1] === v[i] + 1, next);
    if(i - start + 1 >= shortest && fits(v[start]) && fits(v[i]), listput(runs, [start, i]));
    start = i + 1);
  Vec(runs);
}

\\ The calls of the op many for the places a to b of the args that are lists. texts has the other args, as JSON.
quadl_many(op, args, islist, texts, a, b) =
{
  my(chunk = 5000, item = (i -> Str("[", quadl_join(vector(#args, j, if(islist[j], quadl_json(args[j][i]), texts[j]))), "]")));
  vector(ceil((b - a + 1) / chunk), c, ["many", Str("\"", op, "\",", quadl_join(apply(item, [a + (c - 1) * chunk .. min(a + c * chunk - 1, b)])))]);
}

\\ The calls for all n places. Where only one arg is a list, each of its runs is a call of the op run.
quadl_calls(op, args, islist, n) =
{
  my(texts = vector(#args, j, if(!islist[j], quadl_json(args[j]))), lists = select(x -> x, islist, 1), calls = List(), done = 0);
  foreach(if(#lists == 1, quadl_runs(args[lists[1]]), []), run,
    my(v = args[lists[1]]);
    texts[lists[1]] = Str("{\"from\":", v[run[1]], ",\"to\":", v[run[2]], "}");
    listput(calls, quadl_many(op, args, islist, texts, done + 1, run[1] - 1));
    listput(calls, [["run", Str("\"", op, "\",", quadl_join(texts))]]);
    done = run[2]);
  listput(calls, quadl_many(op, args, islist, texts, done + 1, n));
  concat(Vec(calls));
}

\\ decode(result of op for args, options); or a vector of these, if some args are vectors.
quadl_call(op, args, opt, decode) =
{
  my(chosen = quadl_choose(opt, decode), islist = [quadl_islist(op, x) | x <- args]);
  my(lengths = Set([#args[j] | j <- [1 .. #args], islist[j]]), n = if(#lengths, lengths[1], 1));
  if(#lengths > 1, error("quadl: the vectors differ in length"));
  if(n == 0, return([]));
  my(results = quadl_rows(quadl_calls(op, args, islist, n), chosen));
  if(#results != n, error("quadl: query serve gave ", #results, " values, not ", n));
  results = if(decode === quadl_number && !mapisdefined(chosen, "skip_refused"),
    quadl_number(results, chosen),
    [if(quadl_isrefused(row), quadl_refusal(row), decode(row, chosen)) | row <- results]);
  if(#lengths, results, results[1]);
}

quadl_plain(x, chosen) = x;

quadl(D, k, opt = []) = quadl_call("L", [D, k], opt, quadl_number);
{
addhelp(quadl, Str("quadl(D,k,{opt}): the exact value of L(chi_D,1-k), for a fundamental discriminant D or 1. D may also be a ",
  "quadratic polynomial, its nfinit or bnfinit, or a field's LMFDB label as a string. A vector in place of an argument gives a vector of values, from one ",
  "process. opt is a vector of options, such as [\"double_check\",\"mod\",691]: \"field\", \"imprimitive\", \"double_check\", ",
  "\"grh\", \"force\" and \"explain\" stand alone, and \"mod\", \"digits\", \"method\", \"level\", \"kernel\" and \"threads\" are followed by a value. ",
  "A failure is an error; with \"skip_refused\" a refused value is a t_ERROR in its place. See also quadlbernoulli, quadlzeta, quadlcohen, quadlchar, quadlhminus, quadlpositive, quadltable, ",
  "quadlpositivezeta, quadllambda, quadlpadic, quadlirregular, quadlvalue, quadlhardy, quadlcusp, quadlcentral and quadlcoeffs."));
}

quadlbernoulli(D, k, opt = []) = quadl(D, k, concat(["bernoulli"], opt));
addhelp(quadlbernoulli, "quadlbernoulli(D,k,{opt}): the generalized Bernoulli number B_{k,chi_D}, for k >= 0. Vectors and opt are as in quadl.");

quadlzeta(field, k, opt = []) = quadl_call("zeta", [field, k], opt, quadl_number);
{
addhelp(quadlzeta, Str("quadlzeta(K,k,{opt}): zeta_K(1-k). K is Q(sqrt(d)) for an integer d; or \"zeta32\" or \"zeta32+\", a cyclotomic ",
  "field or its real part; or a vector of Conrey labels Mod(n,q) that generate its characters. Other vectors and opt are as in quadl."));
}

quadlcohen(k, n, opt = []) = quadl_call("cohen", [k, n], opt, quadl_number);
addhelp(quadlcohen, "quadlcohen(k,n,{opt}): Cohen's number H(k,n), for any n >= 0. Vectors and opt are as in quadl.");

quadlchar(label, k, opt = []) =
  quadl_call("char", [label, k], opt, (x, chosen) -> Mod(Polrev([quadl_number(c, chosen) | c <- x[4]], 'z), polcyclo(x[2], 'z)));
{
addhelp(quadlchar, Str("quadlchar(chi,k,{opt}): L(chi,1-k) for the character with the Conrey label Mod(n,q) or \"q.n\", as a polmod in ",
  "z = exp(2*Pi*I/order). The modulus is taken as given, unless opt has \"primitive\". Vectors and opt are as in quadl."));
}

quadlhminus(n, opt = []) = quadl_call("hminus", [n], opt, quadl_number);
addhelp(quadlhminus, "quadlhminus(n,{opt}): the relative class number of Q(zeta_n). Vectors and opt are as in quadl.");

quadl_positive(x, chosen) = [eval(x[2]), x[4], eval(x[6])];

quadlpositivezeta(field, k, opt = []) = quadl_call("positive_zeta", [field, k], opt, quadl_positive);
addhelp(quadlpositivezeta, "quadlpositivezeta(K,k,{opt}): [r,n,d] with zeta_K(k) = r*Pi^n*sqrt(d), for a real K as in quadlzeta and even k.");

quadlpositive(D, k, opt = []) = quadl_call("positive_L", [D, k], opt, quadl_positive);
{
addhelp(quadlpositive, Str("quadlpositive(D,k,{opt}): [r,k,d] with L(chi_D,k) = r*Pi^k*sqrt(d), where chi_D(-1) = (-1)^k. ",
  "Vectors and opt are as in quadl."));
}

\\ Whether x is a Conrey label Mod(n,q), or a vector of these.
quadl_ischar(x) = type(if(type(x) == "t_VEC" && #x, x[1], x)) == "t_INTMOD";

quadlvalue(D, s, opt = []) = quadl_call(if(quadl_ischar(D), "value_char", "value"), [D, s], opt, quadl_real);
{
addhelp(quadlvalue, Str("quadlvalue(D,s,{opt}): L(chi_D,s) at any integer s but a pole, at the current precision. D may also be the Conrey ",
  "label Mod(n,q) of any character. Vectors and opt are as in quadl. See also quadlvaluederivative, quadlvaluezeta and quadlvalueresidue."));
}

quadlvaluederivative(D, s, opt = []) = quadl_call(if(quadl_ischar(D), "value_char_derivative", "value_derivative"), [D, s], opt, quadl_real);
addhelp(quadlvaluederivative, "quadlvaluederivative(D,s,{opt}): L'(chi_D,s) at a trivial zero s, at the current precision. D is as in quadlvalue.");

quadlvaluechar(label, s, opt = []) = quadl_call("value_char", [label, s], opt, quadl_real);
addhelp(quadlvaluechar, "quadlvaluechar(chi,s,{opt}): quadlvalue for the Conrey label Mod(n,q) or \"q.n\".");

quadlvaluecharderivative(label, s, opt = []) = quadl_call("value_char_derivative", [label, s], opt, quadl_real);
addhelp(quadlvaluecharderivative, "quadlvaluecharderivative(chi,s,{opt}): quadlvaluederivative for the Conrey label Mod(n,q) or \"q.n\".");

quadlvaluezeta(field, s, opt = []) = quadl_call("value_zeta", [field, s], opt, quadl_real);
addhelp(quadlvaluezeta, "quadlvaluezeta(K,s,{opt}): zeta_K(s) at any integer s but 1, at the current precision, for K as in quadlzeta.");

quadlvalueresidue(field, opt = []) = quadl_call("value_residue", [field], opt, quadl_real);
addhelp(quadlvalueresidue, "quadlvalueresidue(K,{opt}): the residue of zeta_K at s = 1, at the current precision, for K as in quadlzeta.");

quadlhardy(f, opt = []) = quadl_call("hardy", [f], concat(["notes"], opt), quadl_real);
{
addhelp(quadlhardy, Str("quadlhardy(f,{opt}): the Hardy-Littlewood constant of the quadratic polynomial f, at the current precision, as Bateman ",
  "and Horn normalise it; many tables give half of it. It warns if its digits assume the GRH. Vectors and opt are as in quadl."));
}

\\ For each function that has a table: its op, the place of the argument that runs, and its decoder.
quadl_tables() =
{
  Map(["L", ["L", 1, quadl_number]; "bernoulli", ["L", 1, quadl_number]; "zeta", ["zeta", 1, quadl_number];
    "cohen", ["cohen", 2, quadl_number]; "positive", ["positive_L", 1, quadl_positive];
    "positivezeta", ["positive_zeta", 1, quadl_positive]; "lambda", ["lambda", 1, quadl_plain]; "irregular", ["irregular", 1, quadl_plain];
    "cusp", ["cusp", 2, quadl_ina]; "cuspbasis", ["cusp_basis", 2, quadl_number]; "central", ["central", 2, quadl_real];
    "value", ["value", 1, quadl_real]; "valuederivative", ["value_derivative", 1, quadl_real]; "valuezeta", ["value_zeta", 1, quadl_real]]);
}

quadltable(k, a, b, opt = []) =
{
  my(chosen = quadl_options(opt), of, table);
  if(mapisdefined(chosen, "of", &of), of = quadl_unquote(of), of = "L");
  if(!mapisdefined(quadl_tables(), of, &table), error("quadl: a table is of ", strjoin(Vec(quadl_tables()), ", "), ", not of ", of));
  my([op, place, decode] = table, args = vector(2, j, quadl_json(k)));
  chosen = quadl_choose(opt, decode);
  if(mapisdefined(chosen, "of"), mapdelete(chosen, "of"));
  if(of == "bernoulli", mapput(chosen, of, "true"));
  if(#strsplit(args[1], "..") > 1, error("quadl: a table has one k, not ", k));
  args[place] = Str("\"", quadl_unquote(quadl_json(a)), "..", quadl_unquote(quadl_json(b)), "\"");
  my(rows = quadl_rows([["range", Str("\"", op, "\",", quadl_join(args))]], chosen));
  rows = [if(quadl_isrefused(row), [eval(row[2][6][place]), quadl_refusal(row)], [eval(row[place]), decode(row[#row], chosen)]) | row <- rows];
  if(of != "cusp", return(rows));
  my(values = quadl_infield([row[2] | row <- rows], k));
  vector(#rows, i, [rows[i][1], values[i]]);
}
{
addhelp(quadltable, Str("quadltable(k,a,b,{opt}): the vector of [D,L(chi_D,1-k)] for the fundamental D with a <= D <= b whose sign is ",
  "(-1)^k. It is far faster than quadl on these D. With [\"of\",\"zeta\"] in opt the values are those of quadlzeta, and likewise for ",
  "\"bernoulli\", \"cohen\", \"positive\", \"positivezeta\", \"lambda\", \"irregular\", \"cusp\", \"cuspbasis\", \"central\", ",
  "\"value\", \"valuederivative\" and \"valuezeta\": D or n runs from a to b, and k is the function's other argument. The rest of opt is as in quadl."));
}

quadllambda(D, p, twist = "", opt = []) = quadl_call("lambda", [D, p, twist], opt, quadl_plain);
{
addhelp(quadllambda, Str("quadllambda(D,p,{i},{opt}): the Iwasawa invariant lambda of L_p(s,chi_D*omega^i). For D < 0, i is 1 by ",
  "default, which gives lambda_p(Q(sqrt(D))); for D > 0 it is required. Vectors and opt are as in quadl."));
}

quadlpadic(D, p, s, twist = "", n = "", opt = []) =
  quadl_call("padic", [D, p, s, twist, n], opt, (x, chosen) -> my(q = eval(x[4])); eval(x[2]) + O(q^x[6]));
{
addhelp(quadlpadic, Str("quadlpadic(D,p,s,{i},{n=10},{opt}): L_p(s,chi_D*omega^i) + O(p^n), for a rational s in Z_p. By default i is 0 ",
  "for D > 0 and 1 for D < 0. Vectors and opt are as in quadl."));
}

quadlirregular(D, p, opt = []) = quadl_call("irregular", [D, p], opt, quadl_plain);
{
addhelp(quadlirregular, Str("quadlirregular(D,p,{opt}): the vector of the k < p, of the parity that fits D, for which the odd prime p ",
  "divides the numerator of L(chi_D,1-k). Vectors and opt are as in quadl."));
}

quadlcusppolynomial(k, opt = []) = quadl_call("cusp_polynomial", [k], opt, quadl_ina);
addhelp(quadlcusppolynomial, "quadlcusppolynomial(k,{opt}): the minimal polynomial of a, the second coefficient of the eigenform of weight 2k and level 1.");

\\ The values, with each polynomial in a as a polmod. k is their weight, or the vector of their weights.
quadl_infield(values, k) =
{
  my(places = select(c -> type(c) == "t_POL", values, 1), islist = type(k) == "t_VEC");
  if(!#places, return(values));
  my(weights = if(islist, Set(vecextract(k, places)), [k]), moduli = quadlcusppolynomial(weights, "force"));
  foreach(Vec(places), i, values[i] = Mod(values[i], moduli[if(islist, setsearch(weights, k[i]), 1)]));
  values;
}

quadlcusp(k, n, embedding = "", opt = []) =
{
  if(!(embedding === ""), return(quadl_call("cusp", [k, n, embedding], opt, quadl_real)));
  my(c = quadl_call("cusp", [k, n, ""], opt, quadl_ina));
  if(type(c) == "t_VEC", quadl_infield(c, k), quadl_infield([c], k)[1]);
}
{
addhelp(quadlcusp, Str("quadlcusp(k,n,{i},{opt}): the coefficient c(n) of the eigenform of weight k+1/2 in Kohnen's space: an integer, or a ",
  "polmod in a. With i, its value at the i-th real root a, at the current precision. Vectors and opt are as in quadl. ",
  "See also quadlcusppolynomial and quadlcuspbasis."));
}

quadlcuspbasis(k, n, opt = []) = quadl_call("cusp_basis", [k, n], opt, quadl_number);
addhelp(quadlcuspbasis, "quadlcuspbasis(k,n,{opt}): the vector of the n-th coefficients of the integer basis of the cusp forms of weight k+1/2.");

quadlcentral(k, D, embedding = "", opt = []) = quadl_call("central", [k, D, embedding], opt, quadl_real);
{
addhelp(quadlcentral, Str("quadlcentral(k,D,{i=1},{opt}): L(f x chi_D,k) at the current precision, for the i-th eigenform f of weight 2k and ",
  "level 1, by rising a_2. Vectors and opt are as in quadl."));
}

quadlcoeffs(k, N, e = "", opt = []) = quadl_call("coeffs", [k, N, e], opt, (x, chosen) -> [[c[1], quadl_number(c[2], chosen)] | c <- x]);
addhelp(quadlcoeffs, "quadlcoeffs(k,N,{e},{opt}): the vector of [j,c_j] of the family of bracket sums with level N, or \"T\", and e = (D/2).");
