package main

import (
	"fmt"
	"strings"

	"github.com/quadl/quadl/internal/num/arith"
)

// withoutPeer gives the reason for each entry of the catalog that has no duels.
var withoutPeer = map[string]string{"coeffs": "the coefficients belong to our own formulas"}

// duels has the kinds of job for each entry of the catalog. In a line, $D and the like are the
// placeholders of a cast. The sizes reach to where our side takes about a second.
var duels = map[string][]func(draw) duel{
	"L": {
		func(r draw) duel { return r.with(5, 14).gp("$D $k", "print(lfun($D,1-$k))") },
		func(r draw) duel { return r.with(3.5, 14).gp("$D $k --mod $P", "print(lfun($D,1-$k)%$P)") },
		func(r draw) duel { return r.with(5, 14).gp("$D $k --digits $N", gpDigits+"print(1.*lfun($D,1-$k))") },
		func(r draw) duel { return r.with(2.5, 10).gp("$A..$B $k", gpEachD+"print(lfun(D,1-$k))))") },
		func(r draw) duel { return r.with(3.5, 8).gp("$D $k..$K", "forstep(k=$k,$K,2,print(lfun($D,1-k)))") },
		func(r draw) duel {
			return r.with(2, 9).gp("--field $A..$B $k", "for(D=$A,$B,print(lfun(coredisc(D),1-$k)))")
		},
		func(r draw) duel {
			return r.with(2, 6).gp("$a..$b $k", "v=mfcoefs(mfEH($k+1/2),$n);for(D=$a,$b,if(isfundamental(D),print(v[abs(D)+1])))")
		},
		func(r draw) duel { return r.with(0, 18).gp("$D 1", "print("+gpClassNumber("$D")+")") },
		func(r draw) duel { return r.with(0, 16).gp("$A..$B 1", gpEachD+"print("+gpClassNumber("D")+")))") },
		func(r draw) duel {
			return r.with(0, 18).gp("$A..$B 1 --grh", gpEachD+"print("+gpClassNumber("D")+")))")
		},
		func(r draw) duel { return r.with(5.5, 0).arb("--bernoulli 1 $E", "bernoulli $E") },
		func(r draw) duel { return r.with(3.6, 0).arb("--bernoulli 1 2..$E", "bernoulli 2 $E") },
	},
	"positive_L": {
		func(r draw) duel {
			return r.with(4, 10).gp("--positive $D $k --digits $N", gpDigits+"print(lfun($D,$k))")
		},
		func(r draw) duel {
			return r.with(2, 6).gp("--positive $A..$B $k --digits $N", gpDigits+gpEachD+"print(lfun(D,$k))))")
		},
	},
	"char": {
		func(r draw) duel { return r.with(3, 7).gp("char $q.$c $k", gpChar+"print(L($k,Mod($c,$q)))") },
		func(r draw) duel {
			return r.with(2.5, 4).gp("char $q.$c $k..$K", gpChar+"forstep(k=$k,$K,2,print(L(k,Mod($c,$q))))")
		},
		func(r draw) duel {
			return r.with(2, 3.5).gp("char $q $k", gpChar+"for(c=1,$q-1,print(L($k,Mod(c,$q))))")
		},
	},
	"zeta": {
		func(r draw) duel { return r.even(4, 14).gp("zeta $D $k", "print(-bernfrac($k)/$k*lfun($D,1-$k))") },
		func(r draw) duel {
			return r.even(2, 10).gp("zeta $A..$B $k", "z=-bernfrac($k)/$k;"+gpEachD+"print(z*lfun(D,1-$k))))")
		},
		func(r draw) duel {
			return r.even(2, 4).gp("zeta zeta$q+ $k", "g=znprimroot($q);z=-bernfrac($k)/$k;"+
				"fordiv($q\\2,u,if(u>1,z*=norm(Mod(lift(2*mfcoef(mfeisenstein($k,g^(($q-1)/u)),0)),polcyclo(u,'t)))));print(z)")
		},
	},
	"positive_zeta": {
		func(r draw) duel {
			return r.even(4, 10).gp("zeta --positive $D $k --digits $N", gpDigits+"print(zeta($k)*lfun($D,$k))")
		},
	},
	"cohen": {
		func(r draw) duel { return r.with(3, 13).gp("cohen $k $n", "print(mfcoef(mfEH($k+1/2),$n))") },
		func(r draw) duel {
			return r.with(2, 6).gp("cohen $k 0..$n", "foreach(mfcoefs(mfEH($k+1/2),$n),h,print(h))")
		},
		func(r draw) duel {
			return r.with(2, 10).gp("cohen $k $n..$m", "H=mfEH($k+1/2);for(n=$n,$m,print(mfcoef(H,n)))")
		},
		func(r draw) duel { return r.with(0, 16).gp("cohen 1 $n..$m", "for(n=$n,$m,print(qfbhclassno(n)))") },
		func(r draw) duel {
			return r.with(0, 17).gp("cohen 1 $n..$m --grh", "for(n=$n,$m,print(qfbhclassno(n)))")
		},
	},
	"hminus": {
		func(r draw) duel { return r.with(0, 5).gp("hminus $n", "print(subcyclohminus($n)[1])") },
		func(r draw) duel { return r.with(0, 3).gp("hminus 3..$n", "for(n=3,$n,print(subcyclohminus(n)[1]))") },
	},
	"lambda": {
		func(r draw) duel { return r.with(0, 13).gp("lambda $D $p", "print(subcycloiwasawa(x^2-$D,$p)[1])") },
		func(r draw) duel {
			return r.with(0, 10).gp("lambda $A..$B $p", gpEachD+"print(subcycloiwasawa(x^2-D,$p)[1])))")
		},
		func(r draw) duel {
			return r.with(0, 10).gp("lambda $A..$B 2", gpEachD+"print(subcycloiwasawa(x^2-D,2)[1])))")
		},
		func(r draw) duel {
			return r.with(0, 6).gp("lambda $D 3..$p", "forprime(p=3,$p,print(subcycloiwasawa(x^2-$D,p)[1]))")
		},
	},
	"lambda_summary": {
		func(r draw) duel {
			return r.with(0, 6).gp("lambda $a..$b $p --summary", "c=vector(99);for(D=$a,$b,if(isfundamental(D),"+
				"c[subcycloiwasawa(x^2-D,$p)[1]+1]++));"+gpCounts).viewing(counts)
		},
	},
	"padic": {
		func(r draw) duel { return r.with(0, 0).gp("padic 1 $p $S --prec $N", gpPadic("zeta($S+O($p^($N+9)))")) },
		func(r draw) duel {
			return r.even(0.5, 3).gp("padic $D $p $S --prec $N", "o=O($p^($N+9));F=lcm($D,$p);"+gpPadic(
				"(F/$p/teichmuller(F/$p+o))^(1-$S)/F*sum(a=1,F,if(gcd(a,F)==1,kronecker($D,a)*zetahurwitz($S+o,a/F+o)))"))
		},
		func(r draw) duel {
			return r.with(0, 0).gp("padic 1 $p 2..$S --prec $N", "for(s=2,$S,"+gpPadic("zeta(s+O($p^($N+9)))")+")")
		},
	},
	"irregular": {
		func(r draw) duel {
			return r.with(0.5, 5).gp("irregular $D $Q", gpIrregular+"foreach(K($D,$Q),k,print(k))")
		},
		func(r draw) duel {
			return r.with(0, 4).gp("irregular 1 3..$n", "B=bernvec($n\\2);forprime(p=3,$n,for(j=1,(p-3)/2,if(numerator(B[j+1])%p==0,print(2*j))))")
		},
	},
	"irregular_summary": {
		func(r draw) duel {
			return r.with(0, 4).gp("irregular 1 3..$n --summary", "B=bernvec($n\\2);c=vector(99);"+
				"forprime(p=3,$n,c[1+sum(j=1,(p-3)/2,numerator(B[j+1])%p==0)]++);"+gpCounts).viewing(counts)
		},
	},
	"value": {
		func(r draw) duel {
			return r.with(1, 11).gp("value $D $s --digits $N", gpDigits+"print(1.*lfun($D,$s))")
		},
		func(r draw) duel { return r.with(1, 8).gp("value $A..$B $s", gpEachD+"print(1.*lfun(D,$s))))") },
		func(r draw) duel {
			return r.with(1, 8).gp("value $D 1..$S --digits $N", gpDigits+"for(s=1,$S,print(lfun($D,s)))")
		},
		func(r draw) duel {
			return r.even(1, 13).gp("value $D 1", "q=quadclassunit($D);print(2*q.no*q.reg/sqrt($D))")
		},
		func(r draw) duel { return r.with(1, 0).arb("value 1 $S --digits $M", "values $M $S 1 1") },
		func(r draw) duel {
			return r.with(1, 0).gp("value 1 2..$S --digits $N", gpDigits+"for(s=2,$S,print(zeta(s)))")
		},
		func(r draw) duel { return r.with(1, 4).arb("value --char $q.$l $S --digits $N", "values $N $S $q $l") },
	},
	"value_derivative": {
		func(r draw) duel {
			return r.with(2, 10).gp("value --derivative $D -$k --digits $N", gpDigits+"print(lfun($D,-$k,1))")
		},
	},
	"value_char": {
		func(r draw) duel {
			return r.with(1, 10).gp("value --char $q.$c $s --digits $N", gpDigits+"print(1.*lfun(Mod($c,$q),$s))")
		},
		func(r draw) duel {
			return r.with(1, 5.3).arb("value --char $q $S --digits $N", "values $N $S $q").viewing(sumOfSquares)
		},
	},
	"value_char_derivative": {
		func(r draw) duel {
			return r.with(2, 9).gp("value --char --derivative $q.$c -$k --digits $N", gpDigits+"print(lfun(Mod($c,$q),-$k,1))")
		},
	},
	"value_zeta": {
		func(r draw) duel {
			return r.with(1, 10).gp("value --zeta $D $S --digits $N", gpDigits+"print(zeta($S)*lfun($D,$S))")
		},
		func(r draw) duel {
			return r.with(1, 4).gp("value --zeta zeta$q $S", "print(zeta($S)*real(prod(c=2,$q-1,lfun(Mod(c,$q),$S))))")
		},
	},
	"value_residue": {
		func(r draw) duel {
			return r.with(1, 10).gp("value --zeta --residue $D --digits $N", gpDigits+"print(lfun($D,1))")
		},
	},
	"hardy": {
		func(r draw) duel {
			d := fundamentalFrom(r.size(11), 1, func(d arith.Discriminant) bool { return d.Abs()%8 == 3 })
			return duel{ours: fmt.Sprint("hardy x^2+x+", (1-d)/4), gp: fmt.Sprintf(gpHardy, (1-d)/4)}
		},
	},
	"cusp": {
		func(r draw) duel { return r.cusp(0, 8).gp("cusp $k $n", gpEigenform+"print(mfcoef(f,$n)/c)") },
		func(r draw) duel {
			return r.cusp(0, 6).gp("cusp $k 0..$n", gpEigenform+"foreach(mfcoefs(f,$n),a,print(a/c))")
		},
	},
	"cusp_polynomial": {
		func(r draw) duel {
			return r.cusp(2.27, 0).gp("cusp $k", "print(charpoly(mfheckemat(mfinit([1,2*$k],1),2),'a))")
		},
	},
	"cusp_basis": {
		func(r draw) duel {
			return r.cusp(2, 5).gp("cusp $k 0..$n --basis", `S=mfinit([4,$k+1/2],1);M=mfcoefs(S,$n+$k)*mfkohnenbasis(S);`+
				`M/=vecextract(M,[2*i+1-(-1)^$k*(i%2)|i<-[1..#M]],"..");for(n=0,$n,print(strjoin(M[n+1,],"\t")))`)
		},
	},
	"cusp_summary": {
		func(r draw) duel {
			return r.cusp(0, 6.5).gp("cusp $k 1..$m --summary", gpEigenform+
				"v=mfcoefs(f,$m)/c;print(sum(n=1,$m,v[n+1]>0&&issquarefree(n)))").viewing(firstRow)
		},
	},
	"central": {
		func(r draw) duel {
			return r.even(0.5, 7).gp("central 6 $D --digits $N", gpDigits+"print(lfun(lfuntwist(lfunetaquo(Mat([1,24])),$D),6))")
		},
		func(r draw) duel {
			return r.cusp(0, 5).gp("central $k $A..$B", gpLift+gpEachD+"print(lfun(lfuntwist(L,D),$k))))")
		},
	},
}

// The parts that GP's lines share.
const (
	gpDigits    = "default(realprecision,$N);"
	gpEachD     = "for(D=$A,$B,if(isfundamental(D),"
	gpCounts    = `for(i=1,#c,if(c[i],print(i-1,"\t",c[i])))`
	gpChar      = "L=((k,chi)->subst(lift(2*mfcoef(mfeisenstein(k,chi),0)),'t,'z));"
	gpEigenform = "S=mfinit([4,$k+1/2],1);f=mflinear(S,mfkohnenbasis(S)[,1]);c=mfcoef(f,1+$k%2*2);"
	gpLift      = "S=mfinit([1,2*$k],0);L=lfunmf(S,mfeigenbasis(S)[1]);"
	gpIrregular = `K=((D,p)->my(F=abs(D),f=vector(p),s,g);f[1]=Mod(1,p);for(n=1,p-1,f[n+1]=f[n]/n);` +
		`s=sum(a=1,F,if(kronecker(D,a),kronecker(D,a)*powers(Mod(a,p),p-1),0*f));g=powers(Mod(F,p),p);` +
		`s=Ser(vector(p,n,s[n]*f[n]))/Ser(vector(p,n,if(n<p,g[n+1]*f[n+1])));[k|k<-[1..p-1],k%2==(D<0)&&!polcoef(s,k)]);`
)

func gpClassNumber(d string) string {
	return strings.ReplaceAll("if(D>-10^13,qfbclassno(D),quadclassunit(D).no)", "D", d)
}

func gpPadic(value string) string { return `print(lift(` + value + `+O($p^$N))," + O($p^$N)")` }
