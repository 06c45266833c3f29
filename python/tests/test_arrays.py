"""arrays against table, whose fractions Python rounds correctly."""
import pickle
import random

import numpy
import pandas
import pytest

import quadl


def listed(columns):
    return list(zip(*columns.values()))


@pytest.mark.parametrize("of", ["L", "bernoulli", "zeta", "cohen"])
def test_doubles_are_the_rounded_fractions(of):
    chance = random.Random(of)
    for k in [1, 2, 3, 6, 9, 12, 25]:
        start = chance.randrange(10**5) * (1 if of == "cohen" else (-1) ** k)
        columns = quadl.arrays(k, start, start + 200, of)
        assert list(columns) == ["n" if of == "cohen" else "D", "value"]
        assert listed(columns) == [(D, float(value)) for D, value in quadl.table(k, start, start + 200, of)] != []


def test_many_blocks_and_rows_that_come_one_at_a_time():
    for args, options in [((2, 1, 300000), {}), ((2, 1, 300), {"field": True}), ((3, -900, -1), {"shard": 1, "shards": 2})]:
        assert listed(quadl.arrays(*args, **options)) == [(D, float(value)) for D, value in quadl.table(*args, **options)]


@pytest.mark.parametrize("mod, dtype", [("10^9+7", "int64"), (2**63 - 25, "int64"), (2**64 - 59, "uint64")])
def test_residues(mod, dtype):
    columns = quadl.arrays(200, 1000, 1100, mod=mod)
    assert listed(columns) == list(quadl.table(200, 1000, 1100, mod=mod))
    assert numpy.asarray(columns["value"]).dtype == dtype == numpy.asarray(quadl.arrays(2, 6, 7, mod=mod)["value"]).dtype


def test_numpy_and_pandas_make_no_copy():
    columns = quadl.arrays(2, 1, 100)
    frame = pandas.DataFrame(columns, copy=False)
    assert list(frame.dtypes) == ["int64", "float64"] and pickle.loads(pickle.dumps(columns)) == columns
    for name, column in columns.items():
        view = numpy.asarray(column)
        column[0] = 42
        assert view[0] == frame[name].values[0] == 42


def test_refusals():
    for args, options, cause in [
        ((100, 1, 10**4), {}, "greatest double"), ((2, 5, 8), {"mod": 2**64}, "65 bits"), ((2, 5, 8), {"mod": 5}, "left out"),
        ((2, 5, 8), {"digits": 5}, "digits"), ((2, 5, 8, "hminus"), {}, "a table is of"), (("2..4", 5, 8), {}, "one k"),
    ]:
        with pytest.raises(quadl.InputError, match=cause):
            quadl.arrays(*args, **options)
    refused = []
    assert listed(quadl.arrays(2, 5, 12, mod=5, refused=refused.append)) == [(8, 4), (12, 3)]
    assert [refusal.args for refusal in refused] == [(5, 2)]
