/* Arb's Bernoulli numbers, as a peer for cmd/bench.
 *
 *   bernoulli THREADS K             prints B_K
 *   bernoulli THREADS FROM TO       prints "1<TAB>k<TAB>B_k" for the even k from FROM to TO
 *   bernoulli THREADS FROM TO zeta  the same with zeta(1-k) = -B_k/k
 */
#include <stdio.h>
#include <stdlib.h>

#include <flint/flint.h>
#include <flint/fmpq.h>
#if __FLINT_RELEASE >= 30000
#include <flint/bernoulli.h>
#else
#include <bernoulli.h>
#endif

int main(int argc, char **argv) {
	if (argc < 3 || argc > 5)
		return 2;
	flint_set_num_threads(atoi(argv[1]));
	long from = atol(argv[2]);
	if (argc == 3) {
		fmpq_t b;
		fmpq_init(b);
		bernoulli_fmpq_ui(b, from);
		fmpq_print(b);
		putchar('\n');
		return 0;
	}
	long to = atol(argv[3]);
	bernoulli_cache_compute(to + 1);
	for (long k = from; k <= to; k += 2) {
		printf("1\t%ld\t", k);
		if (argc == 5) {
			fmpz_t divisor;
			fmpz_init_set_si(divisor, -k);
			fmpq_div_fmpz(bernoulli_cache + k, bernoulli_cache + k, divisor);
		}
		fmpq_print(bernoulli_cache + k);
		putchar('\n');
	}
	return 0;
}
