/* Arb's values of Dirichlet L-functions, as a peer for cmd/bench.
 *
 *   values THREADS DIGITS S Q N   prints the real part of L(chi, S) for the character Q.N
 *   values THREADS DIGITS S Q     prints the real and imaginary parts for every character modulo Q
 */
#include <stdio.h>
#include <stdlib.h>

#include <flint/flint.h>
#if __FLINT_RELEASE >= 30000
#include <flint/acb_dirichlet.h>
#else
#include <acb_dirichlet.h>
#endif

int main(int argc, char **argv) {
	if (argc < 5 || argc > 6)
		return 2;
	flint_set_num_threads(atoi(argv[1]));
	long digits = atol(argv[2]), prec = digits * 3.33 + 20;
	acb_t s;
	acb_init(s);
	acb_set_si(s, atol(argv[3]));
	dirichlet_group_t group;
	dirichlet_group_init(group, atol(argv[4]));
	long count = argc == 6 ? 1 : group->phi_q;
	acb_ptr values = _acb_vec_init(count);
	if (argc == 6) {
		dirichlet_char_t chi;
		dirichlet_char_init(chi, group);
		dirichlet_char_log(chi, group, atol(argv[5]));
		acb_dirichlet_l(values, s, group, chi, prec);
	} else {
		acb_dirichlet_hurwitz_precomp_t shared;
		acb_dirichlet_hurwitz_precomp_init_num(shared, s, 0, count, prec);
		acb_dirichlet_l_vec_hurwitz(values, s, shared, group, prec);
	}
	for (long i = 0; i < count; i++) {
		arb_printn(acb_realref(values + i), digits, ARB_STR_NO_RADIUS);
		if (count > 1) {
			putchar('\t');
			arb_printn(acb_imagref(values + i), digits, ARB_STR_NO_RADIUS);
		}
		putchar('\n');
	}
	return 0;
}
