// Code generated from package recipe by go generate. DO NOT EDIT.

package fmath

import "math"

// Exp returns e to the power x.
func Exp(x float64) float64 {
	v2 := x < -750.0
	v4 := x
	if v2 {
		v4 = 0.0
	}
	v62 := math.Float64bits(v4) & uint64(0x7fffffffffffffff)
	v64 := math.Float64frombits(v62) < 708.0
	if !v64 {
		return unusualExp(x)
	}
	v7 := float64(v4 * 1.4426950408889634)
	v9 := v7 + 6755399441055744.0
	v11 := v9 + -6755399441055744.0
	v13 := float64(v11 * 0.6931471803691238)
	v14 := v4 - v13
	v16 := float64(v11 * -1.9082149292705877e-10)
	v17 := v14 + v16
	v18 := float64(v17 * v17)
	v19 := float64(v18 * v18)
	v20 := float64(v19 * v19)
	v22 := float64(2.0914707069612355e-09 * v18)
	v24 := float64(2.510524515390137e-08 * v17)
	v26 := v24 + 2.7557273594799413e-07
	v27 := v22 + v26
	v28 := float64(v27 * v20)
	v30 := float64(2.755725533255441e-06 * v17)
	v32 := v30 + 2.480158732558584e-05
	v33 := float64(v32 * v18)
	v35 := float64(0.00019841269874873975 * v17)
	v37 := v35 + 0.0013888888888883737
	v38 := v33 + v37
	v39 := float64(v38 * v19)
	v41 := float64(0.00833333333332612 * v17)
	v43 := v41 + 0.04166666666666667
	v44 := float64(v43 * v18)
	v46 := float64(0.1666666666666667 * v17)
	v48 := v46 + 0.5
	v49 := v44 + v48
	v50 := v39 + v49
	v51 := v28 + v50
	v52 := float64(v17 * v17)
	v53 := float64(v51 * v52)
	v54 := v53 + v16
	v55 := v54 + v14
	v57 := v55 + 1.0
	v58 := math.Float64bits(v9) << 52
	v59 := math.Float64bits(v57) + v58
	v60 := math.Float64frombits(v59)
	if v2 {
		v60 = 0.0
	}
	return v60
}

// Sinh returns the hyperbolic sine of x.
func Sinh(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v70 := math.Float64frombits(v2) < 708.0
	if !v70 {
		return unusualSinh(x)
	}
	v4 := float64(math.Float64frombits(v2) * 1.4426950408889634)
	v6 := v4 + 6755399441055744.0
	v8 := v6 + -6755399441055744.0
	v10 := float64(v8 * 0.6931471803691238)
	v11 := math.Float64frombits(v2) - v10
	v13 := float64(v8 * -1.9082149292705877e-10)
	v14 := v11 + v13
	v15 := float64(v14 * v14)
	v16 := float64(v15 * v15)
	v17 := float64(v16 * v16)
	v19 := float64(2.0914707069612355e-09 * v15)
	v21 := float64(2.510524515390137e-08 * v14)
	v23 := v21 + 2.7557273594799413e-07
	v24 := v19 + v23
	v25 := float64(v24 * v17)
	v27 := float64(2.755725533255441e-06 * v14)
	v29 := v27 + 2.480158732558584e-05
	v30 := float64(v29 * v15)
	v32 := float64(0.00019841269874873975 * v14)
	v34 := v32 + 0.0013888888888883737
	v35 := v30 + v34
	v36 := float64(v35 * v16)
	v38 := float64(0.00833333333332612 * v14)
	v40 := v38 + 0.04166666666666667
	v41 := float64(v40 * v15)
	v43 := float64(0.1666666666666667 * v14)
	v45 := v43 + 0.5
	v46 := v41 + v45
	v47 := v36 + v46
	v48 := v25 + v47
	v49 := float64(v14 * v14)
	v50 := float64(v48 * v49)
	v51 := v50 + v13
	v52 := v51 + v11
	v54 := math.Float64bits(v6) << 52
	v55 := uint64(0x3ff0000000000000) + v54
	v56 := float64(v52 * math.Float64frombits(v55))
	v58 := math.Float64frombits(v55) + -1.0
	v59 := v56 + v58
	v61 := v59 + 1.0
	v62 := v59 / v61
	v63 := v59 + v62
	v65 := float64(v63 * 0.5)
	v67 := math.Float64bits(x) & uint64(0x8000000000000000)
	v68 := math.Float64bits(v65) ^ v67
	return math.Float64frombits(v68)
}

// Cosh returns the hyperbolic cosine of x.
func Cosh(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v63 := math.Float64frombits(v2) < 708.0
	if !v63 {
		return unusualCosh(x)
	}
	v4 := float64(math.Float64frombits(v2) * 1.4426950408889634)
	v6 := v4 + 6755399441055744.0
	v8 := v6 + -6755399441055744.0
	v10 := float64(v8 * 0.6931471803691238)
	v11 := math.Float64frombits(v2) - v10
	v13 := float64(v8 * -1.9082149292705877e-10)
	v14 := v11 + v13
	v15 := float64(v14 * v14)
	v16 := float64(v15 * v15)
	v17 := float64(v16 * v16)
	v19 := float64(2.0914707069612355e-09 * v15)
	v21 := float64(2.510524515390137e-08 * v14)
	v23 := v21 + 2.7557273594799413e-07
	v24 := v19 + v23
	v25 := float64(v24 * v17)
	v27 := float64(2.755725533255441e-06 * v14)
	v29 := v27 + 2.480158732558584e-05
	v30 := float64(v29 * v15)
	v32 := float64(0.00019841269874873975 * v14)
	v34 := v32 + 0.0013888888888883737
	v35 := v30 + v34
	v36 := float64(v35 * v16)
	v38 := float64(0.00833333333332612 * v14)
	v40 := v38 + 0.04166666666666667
	v41 := float64(v40 * v15)
	v43 := float64(0.1666666666666667 * v14)
	v45 := v43 + 0.5
	v46 := v41 + v45
	v47 := v36 + v46
	v48 := v25 + v47
	v49 := float64(v14 * v14)
	v50 := float64(v48 * v49)
	v51 := v50 + v13
	v52 := v51 + v11
	v54 := v52 + 1.0
	v55 := math.Float64bits(v6) << 52
	v56 := math.Float64bits(v54) + v55
	v58 := float64(math.Float64frombits(v56) * 0.5)
	v60 := 0.5 / math.Float64frombits(v56)
	v61 := v58 + v60
	return v61
}

// Tanh returns the hyperbolic tangent of x.
func Tanh(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v4 := 25.0 < math.Float64frombits(v2)
	v6 := math.Float64frombits(v2)
	if v4 {
		v6 = 25.0
	}
	v7 := v6 + v6
	v9 := float64(v7 * 1.4426950408889634)
	v11 := v9 + 6755399441055744.0
	v13 := v11 + -6755399441055744.0
	v15 := float64(v13 * 0.6931471803691238)
	v16 := v7 - v15
	v18 := float64(v13 * -1.9082149292705877e-10)
	v19 := v16 + v18
	v20 := float64(v19 * v19)
	v21 := float64(v20 * v20)
	v22 := float64(v21 * v21)
	v24 := float64(2.0914707069612355e-09 * v20)
	v26 := float64(2.510524515390137e-08 * v19)
	v28 := v26 + 2.7557273594799413e-07
	v29 := v24 + v28
	v30 := float64(v29 * v22)
	v32 := float64(2.755725533255441e-06 * v19)
	v34 := v32 + 2.480158732558584e-05
	v35 := float64(v34 * v20)
	v37 := float64(0.00019841269874873975 * v19)
	v39 := v37 + 0.0013888888888883737
	v40 := v35 + v39
	v41 := float64(v40 * v21)
	v43 := float64(0.00833333333332612 * v19)
	v45 := v43 + 0.04166666666666667
	v46 := float64(v45 * v20)
	v48 := float64(0.1666666666666667 * v19)
	v50 := v48 + 0.5
	v51 := v46 + v50
	v52 := v41 + v51
	v53 := v30 + v52
	v54 := float64(v19 * v19)
	v55 := float64(v53 * v54)
	v56 := v55 + v18
	v57 := v56 + v16
	v59 := math.Float64bits(v11) << 52
	v60 := uint64(0x3ff0000000000000) + v59
	v61 := float64(v57 * math.Float64frombits(v60))
	v63 := math.Float64frombits(v60) + -1.0
	v64 := v61 + v63
	v66 := v64 + 2.0
	v67 := v64 / v66
	v69 := math.Float64bits(x) & uint64(0x8000000000000000)
	v70 := math.Float64bits(v67) ^ v69
	return math.Float64frombits(v70)
}

// Erf returns the error function of x.
func Erf(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v4 := 6.0 < math.Float64frombits(v2)
	v6 := math.Float64frombits(v2)
	if v4 {
		v6 = 6.0
	}
	v7 := float64(v6 * v6)
	v8 := float64(v7 * v7)
	v9 := float64(v8 * v8)
	v10 := float64(v9 * v9)
	v12 := float64(5.957176147746114e-11 * v9)
	v14 := float64(-1.1372848856789924e-09 * v7)
	v16 := v14 + 1.4659775274046955e-08
	v17 := float64(v16 * v8)
	v19 := float64(-1.6350312701054618e-07 * v7)
	v21 := v19 + 1.6461000484121361e-06
	v22 := v17 + v21
	v23 := v12 + v22
	v24 := float64(v23 * v10)
	v26 := float64(-1.4925595266831182e-05 * v7)
	v28 := v26 + 0.0001205533111164271
	v29 := float64(v28 * v8)
	v31 := float64(-0.000854832698083379 * v7)
	v33 := v31 + 0.0052239776248180145
	v34 := v29 + v33
	v35 := float64(v34 * v9)
	v37 := float64(-0.026866170645076792 * v7)
	v39 := v37 + 0.11283791670954879
	v40 := float64(v39 * v8)
	v42 := float64(-0.3761263890318375 * v7)
	v44 := v42 + 0.1283791670955126
	v45 := v40 + v44
	v46 := v35 + v45
	v47 := v24 + v46
	v48 := float64(v47 * v6)
	v49 := v48 + v6
	v51 := v6 + -3.0
	v53 := v6 + 3.0
	v54 := v51 / v53
	v55 := float64(v54 * v54)
	v56 := float64(v55 * v55)
	v57 := float64(v56 * v56)
	v59 := float64(3.381355142042904e-09 * v54)
	v61 := v59 + 1.2755818949624478e-06
	v62 := float64(v61 * v55)
	v64 := float64(2.0135111426447427e-06 * v54)
	v66 := v64 + -8.00978093907608e-06
	v67 := v62 + v66
	v68 := float64(v67 * v56)
	v70 := float64(-1.2845780030775907e-05 * v54)
	v72 := v70 + 6.406279226046039e-05
	v73 := float64(v72 * v55)
	v75 := float64(4.525434558991009e-05 * v54)
	v77 := v75 + -0.0005970624964924544
	v78 := v73 + v77
	v79 := v68 + v78
	v80 := float64(v79 * v57)
	v82 := float64(0.0007077464666941425 * v54)
	v84 := v82 + 0.004269136356961225
	v85 := float64(v84 * v55)
	v87 := float64(-0.024392499318915004 * v54)
	v89 := v87 + 0.07166583719747308
	v90 := v85 + v89
	v91 := float64(v90 * v56)
	v93 := float64(-0.15011593650077898 * v54)
	v95 := v93 + 0.24560380171233487
	v96 := float64(v95 * v55)
	v98 := float64(-0.3262335600430372 * v54)
	v100 := v98 + 0.17900115118138996
	v101 := v96 + v100
	v102 := v91 + v101
	v103 := v80 + v102
	v105 := 0.0 - v7
	v107 := float64(v105 * 1.4426950408889634)
	v109 := v107 + 6755399441055744.0
	v111 := v109 + -6755399441055744.0
	v113 := float64(v111 * 0.6931471803691238)
	v114 := v105 - v113
	v116 := float64(v111 * -1.9082149292705877e-10)
	v117 := v114 + v116
	v118 := float64(v117 * v117)
	v119 := float64(v118 * v118)
	v120 := float64(v119 * v119)
	v122 := float64(2.0914707069612355e-09 * v118)
	v124 := float64(2.510524515390137e-08 * v117)
	v126 := v124 + 2.7557273594799413e-07
	v127 := v122 + v126
	v128 := float64(v127 * v120)
	v130 := float64(2.755725533255441e-06 * v117)
	v132 := v130 + 2.480158732558584e-05
	v133 := float64(v132 * v118)
	v135 := float64(0.00019841269874873975 * v117)
	v137 := v135 + 0.0013888888888883737
	v138 := v133 + v137
	v139 := float64(v138 * v119)
	v141 := float64(0.00833333333332612 * v117)
	v143 := v141 + 0.04166666666666667
	v144 := float64(v143 * v118)
	v146 := float64(0.1666666666666667 * v117)
	v148 := v146 + 0.5
	v149 := v144 + v148
	v150 := v139 + v149
	v151 := v128 + v150
	v152 := float64(v117 * v117)
	v153 := float64(v151 * v152)
	v154 := v153 + v116
	v155 := v154 + v114
	v157 := v155 + 1.0
	v158 := math.Float64bits(v109) << 52
	v159 := math.Float64bits(v157) + v158
	v160 := float64(v103 * math.Float64frombits(v159))
	v162 := 1.0 - v160
	v164 := 1.0 < v6
	v165 := v49
	if v164 {
		v165 = v162
	}
	v167 := math.Float64bits(x) & uint64(0x8000000000000000)
	v168 := math.Float64bits(v165) ^ v167
	return math.Float64frombits(v168)
}

// Log returns the natural logarithm of x.
func Log(x float64) float64 {
	v55 := 2.2250738585072014e-308 <= x
	v57 := x < math.Inf(1)
	v58 := v55 && v57
	if !v58 {
		return unusualLog(x)
	}
	v2 := math.Float64bits(x) + uint64(0x95f619980c433)
	v3 := v2 >> 52
	v5 := v3 | uint64(0x4330000000000000)
	v7 := math.Float64frombits(v5) + -4503599627371519.0
	v9 := v2 & uint64(0xfffffffffffff)
	v11 := v9 + uint64(0x3fe6a09e667f3bcd)
	v13 := math.Float64frombits(v11) + -1.0
	v15 := v13 + 2.0
	v16 := v13 / v15
	v17 := float64(v16 * v16)
	v19 := float64(v13 * 0.5)
	v20 := float64(v19 * v13)
	v21 := float64(v17 * v17)
	v22 := float64(v21 * v21)
	v24 := float64(0.1461703754883715 * v21)
	v26 := float64(0.15331674030163508 * v17)
	v28 := v26 + 0.18182890556695763
	v29 := v24 + v28
	v30 := float64(v29 * v22)
	v32 := float64(0.22222211115144158 * v17)
	v34 := v32 + 0.2857142862609589
	v35 := float64(v34 * v21)
	v37 := float64(0.3999999999989924 * v17)
	v39 := v37 + 0.666666666666667
	v40 := v35 + v39
	v41 := v30 + v40
	v42 := float64(v16 * v20)
	v44 := float64(v7 * 1.9082149292705877e-10)
	v45 := v42 + v44
	v46 := v45 - v20
	v47 := float64(v16 * v17)
	v48 := float64(v41 * v47)
	v49 := v48 + v46
	v50 := v49 + v13
	v52 := float64(v7 * 0.6931471803691238)
	v53 := v50 + v52
	return v53
}

// Log10 returns the decimal logarithm of x, exactly for powers of ten.
func Log10(x float64) float64 {
	v105 := 2.2250738585072014e-308 <= x
	v107 := x < math.Inf(1)
	v108 := v105 && v107
	if !v108 {
		return unusualLog10(x)
	}
	v3 := math.Float64bits(x) + uint64(0x95f619980c433)
	v4 := v3 >> 52
	v6 := v4 | uint64(0x4330000000000000)
	v8 := math.Float64frombits(v6) + -4503599627371519.0
	v10 := v3 & uint64(0xfffffffffffff)
	v12 := v10 + uint64(0x3fe6a09e667f3bcd)
	v14 := math.Float64frombits(v12) + -1.0
	v16 := v14 + 2.0
	v17 := v14 / v16
	v19 := math.Float64bits(v17) & uint64(0xfffffff000000000)
	v21 := math.Float64bits(v14) & uint64(0xfffffffff8000000)
	v22 := math.Float64frombits(v19) + math.Float64frombits(v19)
	v23 := v14 - v22
	v24 := float64(math.Float64frombits(v19) * math.Float64frombits(v21))
	v25 := v23 - v24
	v26 := v14 - math.Float64frombits(v21)
	v27 := float64(math.Float64frombits(v19) * v26)
	v28 := v25 - v27
	v29 := float64(math.Float64frombits(v19) * v14)
	v30 := v16 - v29
	v31 := v28 / v30
	v32 := float64(math.Float64frombits(v19) * math.Float64frombits(v19))
	v33 := float64(v32 * v22)
	v35 := float64(v33 * 0.3333333333333333)
	v37 := math.Float64bits(v35) & uint64(0xfffffffff8000000)
	v38 := float64(v32 * v32)
	v39 := float64(v38 * v38)
	v41 := float64(0.11723603622948171 * v32)
	v43 := v41 + 0.11706195689876644
	v44 := float64(v43 * v38)
	v46 := float64(0.1333480621210081 * v32)
	v48 := v46 + 0.15384594934597912
	v49 := v44 + v48
	v50 := float64(v49 * v39)
	v52 := float64(0.1818181833565416 * v32)
	v54 := v52 + 0.22222222221654733
	v55 := float64(v54 * v38)
	v57 := float64(0.2857142857142937 * v32)
	v59 := v57 + 0.4
	v60 := v55 + v59
	v61 := v50 + v60
	v62 := float64(v32 * v32)
	v63 := float64(v62 * math.Float64frombits(v19))
	v64 := float64(v61 * v63)
	v66 := float64(math.Float64frombits(v37) * 3.0)
	v67 := v33 - v66
	v69 := float64(v67 * 0.3333333333333333)
	v71 := float64(v8 * 1.9082149292705877e-10)
	v72 := v69 + v71
	v73 := float64(v31 * v31)
	v75 := float64(v73 * 0.6666666666666666)
	v77 := v75 + 2.0
	v78 := float64(v77 * v31)
	v79 := v72 + v78
	v81 := float64(v8 * 0.6931471803691238)
	v82 := v81 + v22
	v83 := v82 + math.Float64frombits(v37)
	v84 := v83 + v64
	v85 := v84 + v79
	v87 := math.Float64bits(v85) & uint64(0xfffffffff8000000)
	v88 := v81 - math.Float64frombits(v87)
	v89 := v88 + v22
	v90 := v89 + math.Float64frombits(v37)
	v91 := v90 + v64
	v92 := v91 + v79
	v94 := uint64(0x3fdbcb7b1526e50e) & uint64(0xfffffffff8000000)
	v95 := float64(math.Float64frombits(v94) * math.Float64frombits(v87))
	v96 := 0.4342944819032518 - math.Float64frombits(v94)
	v97 := float64(v96 * math.Float64frombits(v87))
	v98 := float64(0.4342944819032518 * v92)
	v99 := v97 + v98
	v101 := float64(v95 * 2.5289744539315576e-17)
	v102 := v99 + v101
	v103 := v95 + v102
	return v103
}

// Pow returns x to the power y, with the special cases of math.Pow.
func Pow(x, y float64) float64 {
	v3 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v5 := math.Float64frombits(v3) <= 0.0
	v7 := 0.0 < y
	v8 := v5 && v7
	v11 := math.Float64bits(x) & uint64(0x8000000000000000)
	v12 := uint64(0x3ff0000000000000) ^ v11
	v14 := 0.0 < math.Float64frombits(v12)
	v15 := v8 && v14
	v17 := x
	if v15 {
		v17 = 1.0
	}
	v19 := math.Float64bits(v17) + uint64(0x95f619980c433)
	v20 := v19 >> 52
	v22 := v20 | uint64(0x4330000000000000)
	v24 := math.Float64frombits(v22) + -4503599627371519.0
	v26 := v19 & uint64(0xfffffffffffff)
	v28 := v26 + uint64(0x3fe6a09e667f3bcd)
	v30 := math.Float64frombits(v28) + -1.0
	v32 := v30 + 2.0
	v33 := v30 / v32
	v35 := math.Float64bits(v33) & uint64(0xfffffff000000000)
	v37 := math.Float64bits(v30) & uint64(0xfffffffff8000000)
	v38 := math.Float64frombits(v35) + math.Float64frombits(v35)
	v39 := v30 - v38
	v40 := float64(math.Float64frombits(v35) * math.Float64frombits(v37))
	v41 := v39 - v40
	v42 := v30 - math.Float64frombits(v37)
	v43 := float64(math.Float64frombits(v35) * v42)
	v44 := v41 - v43
	v45 := float64(math.Float64frombits(v35) * v30)
	v46 := v32 - v45
	v47 := v44 / v46
	v48 := float64(math.Float64frombits(v35) * math.Float64frombits(v35))
	v49 := float64(v48 * v38)
	v51 := float64(v49 * 0.3333333333333333)
	v53 := math.Float64bits(v51) & uint64(0xfffffffff8000000)
	v54 := float64(v48 * v48)
	v55 := float64(v54 * v54)
	v57 := float64(0.11723603622948171 * v48)
	v59 := v57 + 0.11706195689876644
	v60 := float64(v59 * v54)
	v62 := float64(0.1333480621210081 * v48)
	v64 := v62 + 0.15384594934597912
	v65 := v60 + v64
	v66 := float64(v65 * v55)
	v68 := float64(0.1818181833565416 * v48)
	v70 := v68 + 0.22222222221654733
	v71 := float64(v70 * v54)
	v73 := float64(0.2857142857142937 * v48)
	v75 := v73 + 0.4
	v76 := v71 + v75
	v77 := v66 + v76
	v78 := float64(v48 * v48)
	v79 := float64(v78 * math.Float64frombits(v35))
	v80 := float64(v77 * v79)
	v82 := float64(math.Float64frombits(v53) * 3.0)
	v83 := v49 - v82
	v85 := float64(v83 * 0.3333333333333333)
	v87 := float64(v24 * 1.9082149292705877e-10)
	v88 := v85 + v87
	v89 := float64(v47 * v47)
	v91 := float64(v89 * 0.6666666666666666)
	v93 := v91 + 2.0
	v94 := float64(v93 * v47)
	v95 := v88 + v94
	v97 := float64(v24 * 0.6931471803691238)
	v98 := v97 + v38
	v99 := v98 + math.Float64frombits(v53)
	v100 := v99 + v80
	v101 := v100 + v95
	v103 := math.Float64bits(v101) & uint64(0xfffffffff8000000)
	v110 := math.Float64bits(y) & uint64(0xfffffffff8000000)
	v111 := float64(math.Float64frombits(v110) * math.Float64frombits(v103))
	v168 := 2.2250738585072014e-308 <= v17
	v170 := v17 < math.Inf(1)
	v171 := v168 && v170
	v173 := math.Float64bits(v111) & uint64(0x7fffffffffffffff)
	v175 := math.Float64frombits(v173) < 708.0
	v176 := v171 && v175
	if !v176 {
		return unusualPow(x, y)
	}
	v104 := v97 - math.Float64frombits(v103)
	v105 := v104 + v38
	v106 := v105 + math.Float64frombits(v53)
	v107 := v106 + v80
	v108 := v107 + v95
	v112 := y - math.Float64frombits(v110)
	v113 := float64(v112 * math.Float64frombits(v103))
	v114 := float64(y * v108)
	v115 := v113 + v114
	v117 := float64(v111 * 1.4426950408889634)
	v119 := v117 + 6755399441055744.0
	v121 := v119 + -6755399441055744.0
	v123 := float64(v121 * 0.6931471803691238)
	v124 := v111 - v123
	v126 := float64(v121 * -1.9082149292705877e-10)
	v127 := v126 + v115
	v128 := v124 + v127
	v129 := float64(v128 * v128)
	v130 := float64(v129 * v129)
	v131 := float64(v130 * v130)
	v133 := float64(2.0914707069612355e-09 * v129)
	v135 := float64(2.510524515390137e-08 * v128)
	v137 := v135 + 2.7557273594799413e-07
	v138 := v133 + v137
	v139 := float64(v138 * v131)
	v141 := float64(2.755725533255441e-06 * v128)
	v143 := v141 + 2.480158732558584e-05
	v144 := float64(v143 * v129)
	v146 := float64(0.00019841269874873975 * v128)
	v148 := v146 + 0.0013888888888883737
	v149 := v144 + v148
	v150 := float64(v149 * v130)
	v152 := float64(0.00833333333332612 * v128)
	v154 := v152 + 0.04166666666666667
	v155 := float64(v154 * v129)
	v157 := float64(0.1666666666666667 * v128)
	v159 := v157 + 0.5
	v160 := v155 + v159
	v161 := v150 + v160
	v162 := v139 + v161
	v163 := float64(v128 * v128)
	v164 := float64(v162 * v163)
	v165 := v164 + v127
	v166 := v165 + v124
	v178 := v166 + 1.0
	v179 := math.Float64bits(v119) << 52
	v180 := math.Float64bits(v178) + v179
	v181 := math.Float64frombits(v180)
	if v15 {
		v181 = x
	}
	return v181
}

// Sin returns the sine of x.
func Sin(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v4 := float64(math.Float64frombits(v2) * 0.6366197723675814)
	v6 := v4 + 6755399441055744.0
	v8 := v6 + -6755399441055744.0
	v10 := float64(v8 * 1.5707963109016418)
	v11 := math.Float64frombits(v2) - v10
	v13 := float64(v8 * 1.5893254712295857e-08)
	v14 := v11 - v13
	v16 := float64(v8 * 6.123233601181349e-17)
	v18 := float64(v8 * 3.9455541665632055e-24)
	v19 := v14 - v16
	v20 := v19 - v18
	v27 := v2 & uint64(0x7fffffffffffffff)
	v29 := math.Float64frombits(v27) < 200000000.0
	v31 := math.Float64bits(v20) & uint64(0x7fffffffffffffff)
	v33 := float64(math.Float64frombits(v31) * 1.1805916207174113e+21)
	v34 := math.Float64frombits(v27) <= v33
	v35 := v29 && v34
	if !v35 {
		return unusualSin(x)
	}
	v21 := v14 - v19
	v22 := v21 - v16
	v23 := v19 - v20
	v24 := v23 - v18
	v25 := v22 + v24
	v36 := float64(v20 * v20)
	v38 := float64(v36 * 0.5)
	v40 := 1.0 - v38
	v41 := float64(v36 * v36)
	v42 := float64(v41 * v41)
	v44 := float64(-7.586682497157688e-13 * v41)
	v46 := float64(1.6058531370931902e-10 * v36)
	v48 := v46 + -2.505210623088241e-08
	v49 := v44 + v48
	v50 := float64(v49 * v42)
	v52 := float64(2.755731921933466e-06 * v36)
	v54 := v52 + -0.0001984126984126506
	v55 := float64(v54 * v41)
	v57 := float64(0.008333333333333331 * v36)
	v59 := v57 + -0.16666666666666666
	v60 := v55 + v59
	v61 := v50 + v60
	v62 := float64(v36 * v20)
	v63 := float64(v61 * v62)
	v64 := float64(v25 * v40)
	v65 := v63 + v64
	v66 := v65 + v20
	v67 := float64(v36 * v36)
	v68 := float64(v67 * v67)
	v70 := float64(-1.1382611119025487e-11 * v36)
	v72 := v70 + 2.0876145972635077e-09
	v73 := float64(v72 * v68)
	v75 := float64(-2.755731727031051e-07 * v36)
	v77 := v75 + 2.480158729876295e-05
	v78 := float64(v77 * v67)
	v80 := float64(-0.0013888888888887395 * v36)
	v82 := v80 + 0.041666666666666664
	v83 := v78 + v82
	v84 := v73 + v83
	v86 := 1.0 - v40
	v87 := v86 - v38
	v88 := float64(v20 * v25)
	v89 := v87 - v88
	v90 := float64(v36 * v36)
	v91 := float64(v84 * v90)
	v92 := v91 + v89
	v93 := v92 + v40
	v96 := math.Float64bits(v6) & uint64(0x1)
	v97 := uint64(0x0) - v96
	v98 := math.Float64bits(v93) & v97
	v99 := math.Float64bits(v66) &^ v97
	v100 := v98 | v99
	v101 := math.Float64bits(v6) << 62
	v102 := v101 ^ math.Float64bits(x)
	v104 := v102 & uint64(0x8000000000000000)
	v105 := v100 ^ v104
	return math.Float64frombits(v105)
}

// Cos returns the cosine of x.
func Cos(x float64) float64 {
	v2 := float64(x * 0.6366197723675814)
	v4 := v2 + 6755399441055744.0
	v6 := v4 + -6755399441055744.0
	v8 := float64(v6 * 1.5707963109016418)
	v9 := x - v8
	v11 := float64(v6 * 1.5893254712295857e-08)
	v12 := v9 - v11
	v14 := float64(v6 * 6.123233601181349e-17)
	v16 := float64(v6 * 3.9455541665632055e-24)
	v17 := v12 - v14
	v18 := v17 - v16
	v25 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v27 := math.Float64frombits(v25) < 200000000.0
	v29 := math.Float64bits(v18) & uint64(0x7fffffffffffffff)
	v31 := float64(math.Float64frombits(v29) * 1.1805916207174113e+21)
	v32 := math.Float64frombits(v25) <= v31
	v33 := v27 && v32
	if !v33 {
		return unusualCos(x)
	}
	v19 := v12 - v17
	v20 := v19 - v14
	v21 := v17 - v18
	v22 := v21 - v16
	v23 := v20 + v22
	v34 := float64(v18 * v18)
	v36 := float64(v34 * 0.5)
	v38 := 1.0 - v36
	v39 := float64(v34 * v34)
	v40 := float64(v39 * v39)
	v42 := float64(-7.586682497157688e-13 * v39)
	v44 := float64(1.6058531370931902e-10 * v34)
	v46 := v44 + -2.505210623088241e-08
	v47 := v42 + v46
	v48 := float64(v47 * v40)
	v50 := float64(2.755731921933466e-06 * v34)
	v52 := v50 + -0.0001984126984126506
	v53 := float64(v52 * v39)
	v55 := float64(0.008333333333333331 * v34)
	v57 := v55 + -0.16666666666666666
	v58 := v53 + v57
	v59 := v48 + v58
	v60 := float64(v34 * v18)
	v61 := float64(v59 * v60)
	v62 := float64(v23 * v38)
	v63 := v61 + v62
	v64 := v63 + v18
	v65 := float64(v34 * v34)
	v66 := float64(v65 * v65)
	v68 := float64(-1.1382611119025487e-11 * v34)
	v70 := v68 + 2.0876145972635077e-09
	v71 := float64(v70 * v66)
	v73 := float64(-2.755731727031051e-07 * v34)
	v75 := v73 + 2.480158729876295e-05
	v76 := float64(v75 * v65)
	v78 := float64(-0.0013888888888887395 * v34)
	v80 := v78 + 0.041666666666666664
	v81 := v76 + v80
	v82 := v71 + v81
	v84 := 1.0 - v38
	v85 := v84 - v36
	v86 := float64(v18 * v23)
	v87 := v85 - v86
	v88 := float64(v34 * v34)
	v89 := float64(v82 * v88)
	v90 := v89 + v87
	v91 := v90 + v38
	v93 := math.Float64bits(v4) + uint64(0x1)
	v96 := v93 & uint64(0x1)
	v97 := uint64(0x0) - v96
	v98 := math.Float64bits(v91) & v97
	v99 := math.Float64bits(v64) &^ v97
	v100 := v98 | v99
	v101 := v93 << 62
	v103 := v101 & uint64(0x8000000000000000)
	v104 := v100 ^ v103
	return math.Float64frombits(v104)
}

// Tan returns the tangent of x.
func Tan(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v4 := float64(math.Float64frombits(v2) * 0.6366197723675814)
	v6 := v4 + 6755399441055744.0
	v8 := v6 + -6755399441055744.0
	v10 := float64(v8 * 1.5707963109016418)
	v11 := math.Float64frombits(v2) - v10
	v13 := float64(v8 * 1.5893254712295857e-08)
	v14 := v11 - v13
	v16 := float64(v8 * 6.123233601181349e-17)
	v18 := float64(v8 * 3.9455541665632055e-24)
	v19 := v14 - v16
	v20 := v19 - v18
	v27 := v2 & uint64(0x7fffffffffffffff)
	v29 := math.Float64frombits(v27) < 200000000.0
	v31 := math.Float64bits(v20) & uint64(0x7fffffffffffffff)
	v33 := float64(math.Float64frombits(v31) * 1.1805916207174113e+21)
	v34 := math.Float64frombits(v27) <= v33
	v35 := v29 && v34
	if !v35 {
		return unusualTan(x)
	}
	v21 := v14 - v19
	v22 := v21 - v16
	v23 := v19 - v20
	v24 := v23 - v18
	v25 := v22 + v24
	v36 := float64(v20 * v20)
	v38 := float64(v36 * 0.5)
	v40 := 1.0 - v38
	v41 := float64(v36 * v36)
	v42 := float64(v41 * v41)
	v44 := float64(-7.586682497157688e-13 * v41)
	v46 := float64(1.6058531370931902e-10 * v36)
	v48 := v46 + -2.505210623088241e-08
	v49 := v44 + v48
	v50 := float64(v49 * v42)
	v52 := float64(2.755731921933466e-06 * v36)
	v54 := v52 + -0.0001984126984126506
	v55 := float64(v54 * v41)
	v57 := float64(0.008333333333333331 * v36)
	v59 := v57 + -0.16666666666666666
	v60 := v55 + v59
	v61 := v50 + v60
	v62 := float64(v36 * v20)
	v63 := float64(v61 * v62)
	v64 := float64(v25 * v40)
	v65 := v63 + v64
	v66 := v65 + v20
	v67 := float64(v36 * v36)
	v68 := float64(v67 * v67)
	v70 := float64(-1.1382611119025487e-11 * v36)
	v72 := v70 + 2.0876145972635077e-09
	v73 := float64(v72 * v68)
	v75 := float64(-2.755731727031051e-07 * v36)
	v77 := v75 + 2.480158729876295e-05
	v78 := float64(v77 * v67)
	v80 := float64(-0.0013888888888887395 * v36)
	v82 := v80 + 0.041666666666666664
	v83 := v78 + v82
	v84 := v73 + v83
	v86 := 1.0 - v40
	v87 := v86 - v38
	v88 := float64(v20 * v25)
	v89 := v87 - v88
	v90 := float64(v36 * v36)
	v91 := float64(v84 * v90)
	v92 := v91 + v89
	v93 := v92 + v40
	v96 := math.Float64bits(v6) & uint64(0x1)
	v97 := uint64(0x0) - v96
	v98 := math.Float64bits(v93) & v97
	v99 := math.Float64bits(v66) &^ v97
	v100 := v98 | v99
	v103 := math.Float64bits(v6) & uint64(0x1)
	v104 := uint64(0x0) - v103
	v105 := math.Float64bits(v66) & v104
	v106 := math.Float64bits(v93) &^ v104
	v107 := v105 | v106
	v108 := math.Float64frombits(v100) / math.Float64frombits(v107)
	v109 := math.Float64bits(v6) << 63
	v110 := v109 ^ math.Float64bits(x)
	v112 := v110 & uint64(0x8000000000000000)
	v113 := math.Float64bits(v108) ^ v112
	return math.Float64frombits(v113)
}

// Asin returns the arcsine of x.
func Asin(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v4 := 1.0 - x
	v6 := x + 1.0
	v7 := float64(v4 * v6)
	v8 := math.Sqrt(v7)
	v10 := math.Float64bits(v8) & uint64(0x7fffffffffffffff)
	v11 := math.Float64frombits(v2) + math.Float64frombits(v2)
	v12 := v11 < math.Float64frombits(v10)
	v13 := math.Float64frombits(v10) + math.Float64frombits(v10)
	v14 := v13 < math.Float64frombits(v2)
	v16 := 0.0 - math.Float64frombits(v10)
	v17 := math.Float64frombits(v2) - math.Float64frombits(v10)
	v18 := v17
	if v14 {
		v18 = v16
	}
	v19 := v18
	if v12 {
		v19 = math.Float64frombits(v2)
	}
	v20 := math.Float64frombits(v2) + math.Float64frombits(v10)
	v21 := v20
	if v14 {
		v21 = math.Float64frombits(v2)
	}
	v22 := v21
	if v12 {
		v22 = math.Float64frombits(v10)
	}
	v23 := v19 / v22
	v25 := math.Float64bits(v8) & uint64(0x8000000000000000)
	v26 := math.Float64bits(v23) ^ v25
	v30 := 0.5
	if v14 {
		v30 = 0.0
	}
	v31 := v30
	if v12 {
		v31 = 1.0
	}
	v33 := math.Float64bits(v8) & uint64(0x8000000000000000)
	v34 := math.Float64bits(v31) ^ v33
	v36 := 1.0 - math.Float64frombits(v34)
	v37 := float64(math.Float64frombits(v26) * math.Float64frombits(v26))
	v38 := float64(v37 * v37)
	v39 := float64(v38 * v38)
	v40 := float64(v39 * v39)
	v42 := float64(-0.009215792047037354 * v39)
	v44 := float64(0.025006503566407295 * v37)
	v46 := v44 + -0.03806653672051701
	v47 := float64(v46 * v38)
	v49 := float64(0.04628024868567895 * v37)
	v51 := v49 + -0.052400995079941365
	v52 := v47 + v51
	v53 := v42 + v52
	v54 := float64(v53 * v40)
	v56 := float64(0.058795784295823265 * v37)
	v58 := v56 + -0.06666435677235936
	v59 := float64(v58 * v38)
	v61 := float64(0.07692294712540283 * v37)
	v63 := v61 + -0.09090908620322523
	v64 := v59 + v63
	v65 := float64(v64 * v39)
	v67 := float64(0.11111111100917376 * v37)
	v69 := v67 + -0.14285714285599188
	v70 := float64(v69 * v38)
	v72 := float64(0.19999999999999488 * v37)
	v74 := v72 + -0.3333333333333333
	v75 := v70 + v74
	v76 := v65 + v75
	v77 := v54 + v76
	v78 := float64(v37 * math.Float64frombits(v26))
	v79 := float64(v77 * v78)
	v81 := float64(v36 * 6.123233995736766e-17)
	v82 := v79 + v81
	v83 := v82 + math.Float64frombits(v26)
	v85 := float64(v36 * 1.5707963267948966)
	v86 := v83 + v85
	v88 := math.Float64bits(x) & uint64(0x8000000000000000)
	v89 := math.Float64bits(v86) ^ v88
	return math.Float64frombits(v89)
}

// Acos returns the arccosine of x.
func Acos(x float64) float64 {
	v2 := 1.0 - x
	v4 := x + 1.0
	v5 := float64(v2 * v4)
	v6 := math.Sqrt(v5)
	v8 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v9 := v6 + v6
	v10 := v9 < math.Float64frombits(v8)
	v11 := math.Float64frombits(v8) + math.Float64frombits(v8)
	v12 := v11 < v6
	v14 := 0.0 - math.Float64frombits(v8)
	v15 := v6 - math.Float64frombits(v8)
	v16 := v15
	if v12 {
		v16 = v14
	}
	v17 := v16
	if v10 {
		v17 = v6
	}
	v18 := v6 + math.Float64frombits(v8)
	v19 := v18
	if v12 {
		v19 = v6
	}
	v20 := v19
	if v10 {
		v20 = math.Float64frombits(v8)
	}
	v21 := v17 / v20
	v23 := math.Float64bits(x) & uint64(0x8000000000000000)
	v24 := math.Float64bits(v21) ^ v23
	v28 := 0.5
	if v12 {
		v28 = 0.0
	}
	v29 := v28
	if v10 {
		v29 = 1.0
	}
	v31 := math.Float64bits(x) & uint64(0x8000000000000000)
	v32 := math.Float64bits(v29) ^ v31
	v34 := 1.0 - math.Float64frombits(v32)
	v35 := float64(math.Float64frombits(v24) * math.Float64frombits(v24))
	v36 := float64(v35 * v35)
	v37 := float64(v36 * v36)
	v38 := float64(v37 * v37)
	v40 := float64(-0.009215792047037354 * v37)
	v42 := float64(0.025006503566407295 * v35)
	v44 := v42 + -0.03806653672051701
	v45 := float64(v44 * v36)
	v47 := float64(0.04628024868567895 * v35)
	v49 := v47 + -0.052400995079941365
	v50 := v45 + v49
	v51 := v40 + v50
	v52 := float64(v51 * v38)
	v54 := float64(0.058795784295823265 * v35)
	v56 := v54 + -0.06666435677235936
	v57 := float64(v56 * v36)
	v59 := float64(0.07692294712540283 * v35)
	v61 := v59 + -0.09090908620322523
	v62 := v57 + v61
	v63 := float64(v62 * v37)
	v65 := float64(0.11111111100917376 * v35)
	v67 := v65 + -0.14285714285599188
	v68 := float64(v67 * v36)
	v70 := float64(0.19999999999999488 * v35)
	v72 := v70 + -0.3333333333333333
	v73 := v68 + v72
	v74 := v63 + v73
	v75 := v52 + v74
	v76 := float64(v35 * math.Float64frombits(v24))
	v77 := float64(v75 * v76)
	v79 := float64(v34 * 6.123233995736766e-17)
	v80 := v77 + v79
	v81 := v80 + math.Float64frombits(v24)
	v83 := float64(v34 * 1.5707963267948966)
	v84 := v81 + v83
	return v84
}

// Atan returns the arctangent of x.
func Atan(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v5 := uint64(0x3ff0000000000000) & uint64(0x7fffffffffffffff)
	v6 := math.Float64frombits(v2) + math.Float64frombits(v2)
	v7 := v6 < math.Float64frombits(v5)
	v8 := math.Float64frombits(v5) + math.Float64frombits(v5)
	v9 := v8 < math.Float64frombits(v2)
	v11 := 0.0 - math.Float64frombits(v5)
	v12 := math.Float64frombits(v2) - math.Float64frombits(v5)
	v13 := v12
	if v9 {
		v13 = v11
	}
	v14 := v13
	if v7 {
		v14 = math.Float64frombits(v2)
	}
	v15 := math.Float64frombits(v2) + math.Float64frombits(v5)
	v16 := v15
	if v9 {
		v16 = math.Float64frombits(v2)
	}
	v17 := v16
	if v7 {
		v17 = math.Float64frombits(v5)
	}
	v18 := v14 / v17
	v20 := uint64(0x3ff0000000000000) & uint64(0x8000000000000000)
	v21 := math.Float64bits(v18) ^ v20
	v25 := 0.5
	if v9 {
		v25 = 0.0
	}
	v26 := v25
	if v7 {
		v26 = 1.0
	}
	v28 := uint64(0x3ff0000000000000) & uint64(0x8000000000000000)
	v29 := math.Float64bits(v26) ^ v28
	v31 := 1.0 - math.Float64frombits(v29)
	v32 := float64(math.Float64frombits(v21) * math.Float64frombits(v21))
	v33 := float64(v32 * v32)
	v34 := float64(v33 * v33)
	v35 := float64(v34 * v34)
	v37 := float64(-0.009215792047037354 * v34)
	v39 := float64(0.025006503566407295 * v32)
	v41 := v39 + -0.03806653672051701
	v42 := float64(v41 * v33)
	v44 := float64(0.04628024868567895 * v32)
	v46 := v44 + -0.052400995079941365
	v47 := v42 + v46
	v48 := v37 + v47
	v49 := float64(v48 * v35)
	v51 := float64(0.058795784295823265 * v32)
	v53 := v51 + -0.06666435677235936
	v54 := float64(v53 * v33)
	v56 := float64(0.07692294712540283 * v32)
	v58 := v56 + -0.09090908620322523
	v59 := v54 + v58
	v60 := float64(v59 * v34)
	v62 := float64(0.11111111100917376 * v32)
	v64 := v62 + -0.14285714285599188
	v65 := float64(v64 * v33)
	v67 := float64(0.19999999999999488 * v32)
	v69 := v67 + -0.3333333333333333
	v70 := v65 + v69
	v71 := v60 + v70
	v72 := v49 + v71
	v73 := float64(v32 * math.Float64frombits(v21))
	v74 := float64(v72 * v73)
	v76 := float64(v31 * 6.123233995736766e-17)
	v77 := v74 + v76
	v78 := v77 + math.Float64frombits(v21)
	v80 := float64(v31 * 1.5707963267948966)
	v81 := v78 + v80
	v83 := math.Float64bits(x) & uint64(0x8000000000000000)
	v84 := math.Float64bits(v81) ^ v83
	return math.Float64frombits(v84)
}

// Atan2 returns the angle of the point (x, y), from -π to π.
func Atan2(y, x float64) float64 {
	v3 := math.Float64bits(y) & uint64(0x7fffffffffffffff)
	v5 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v6 := math.Float64frombits(v3) + math.Float64frombits(v5)
	v91 := 0.0 < v6
	v93 := v6 < 1e+300
	v94 := v91 && v93
	if !v94 {
		return unusualAtan2(y, x)
	}
	v8 := math.Float64bits(y) & uint64(0x7fffffffffffffff)
	v10 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v11 := math.Float64frombits(v8) + math.Float64frombits(v8)
	v12 := v11 < math.Float64frombits(v10)
	v13 := math.Float64frombits(v10) + math.Float64frombits(v10)
	v14 := v13 < math.Float64frombits(v8)
	v16 := 0.0 - math.Float64frombits(v10)
	v17 := math.Float64frombits(v8) - math.Float64frombits(v10)
	v18 := v17
	if v14 {
		v18 = v16
	}
	v19 := v18
	if v12 {
		v19 = math.Float64frombits(v8)
	}
	v20 := math.Float64frombits(v8) + math.Float64frombits(v10)
	v21 := v20
	if v14 {
		v21 = math.Float64frombits(v8)
	}
	v22 := v21
	if v12 {
		v22 = math.Float64frombits(v10)
	}
	v23 := v19 / v22
	v25 := math.Float64bits(x) & uint64(0x8000000000000000)
	v26 := math.Float64bits(v23) ^ v25
	v30 := 0.5
	if v14 {
		v30 = 0.0
	}
	v31 := v30
	if v12 {
		v31 = 1.0
	}
	v33 := math.Float64bits(x) & uint64(0x8000000000000000)
	v34 := math.Float64bits(v31) ^ v33
	v36 := 1.0 - math.Float64frombits(v34)
	v37 := float64(math.Float64frombits(v26) * math.Float64frombits(v26))
	v38 := float64(v37 * v37)
	v39 := float64(v38 * v38)
	v40 := float64(v39 * v39)
	v42 := float64(-0.009215792047037354 * v39)
	v44 := float64(0.025006503566407295 * v37)
	v46 := v44 + -0.03806653672051701
	v47 := float64(v46 * v38)
	v49 := float64(0.04628024868567895 * v37)
	v51 := v49 + -0.052400995079941365
	v52 := v47 + v51
	v53 := v42 + v52
	v54 := float64(v53 * v40)
	v56 := float64(0.058795784295823265 * v37)
	v58 := v56 + -0.06666435677235936
	v59 := float64(v58 * v38)
	v61 := float64(0.07692294712540283 * v37)
	v63 := v61 + -0.09090908620322523
	v64 := v59 + v63
	v65 := float64(v64 * v39)
	v67 := float64(0.11111111100917376 * v37)
	v69 := v67 + -0.14285714285599188
	v70 := float64(v69 * v38)
	v72 := float64(0.19999999999999488 * v37)
	v74 := v72 + -0.3333333333333333
	v75 := v70 + v74
	v76 := v65 + v75
	v77 := v54 + v76
	v78 := float64(v37 * math.Float64frombits(v26))
	v79 := float64(v77 * v78)
	v81 := float64(v36 * 6.123233995736766e-17)
	v82 := v79 + v81
	v83 := v82 + math.Float64frombits(v26)
	v85 := float64(v36 * 1.5707963267948966)
	v86 := v83 + v85
	v88 := math.Float64bits(y) & uint64(0x8000000000000000)
	v89 := math.Float64bits(v86) ^ v88
	return math.Float64frombits(v89)
}

// Hypot returns the length of (x, y), without needless overflow.
func Hypot(x, y float64) float64 {
	v2 := float64(x * x)
	v3 := float64(y * y)
	v4 := v2 + v3
	v6 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v8 := math.Float64bits(y) & uint64(0x7fffffffffffffff)
	v9 := math.Float64frombits(v6) + math.Float64frombits(v8)
	v11 := v9 <= 0.0
	v14 := v4
	if v11 {
		v14 = 1.0
	}
	v16 := 1e-290 < v14
	v18 := v4 < 1e+290
	v19 := v16 && v18
	if !v19 {
		return unusualHypot(x, y)
	}
	v12 := math.Sqrt(v4)
	return v12
}

// Mod returns the remainder of x/y that has the sign of y. It is NaN if y is 0.
func Mod(x, y float64) float64 {
	v2 := x / y
	v3 := math.Trunc(v2)
	v12 := math.Float64bits(v3) & uint64(0x7fffffffffffffff)
	v14 := math.Float64frombits(v12) < 67108864.0
	v16 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v18 := math.Float64bits(y) & uint64(0x7fffffffffffffff)
	v19 := math.Float64frombits(v16) + math.Float64frombits(v18)
	v21 := v19 < 1e+300
	v22 := v14 && v21
	if !v22 {
		return unusualMod(x, y)
	}
	v5 := math.Float64bits(y) & uint64(0xfffffffff8000000)
	v6 := float64(v3 * math.Float64frombits(v5))
	v7 := x - v6
	v8 := y - math.Float64frombits(v5)
	v9 := float64(v3 * v8)
	v10 := v7 - v9
	v24 := math.Float64bits(y) & uint64(0x8000000000000000)
	v25 := math.Float64bits(v10) ^ v24
	v27 := math.Float64frombits(v25) < 0.0
	v29 := 0.0
	if v27 {
		v29 = y
	}
	v30 := v10 + v29
	return v30
}

// sinReduced returns the sine of r + tail + k·π/2, where k is the lowest bits of quadrant.
func sinReduced(r, tail, quadrant float64) float64 {
	v3 := float64(r * r)
	v5 := float64(v3 * 0.5)
	v7 := 1.0 - v5
	v8 := float64(v3 * v3)
	v9 := float64(v8 * v8)
	v11 := float64(-7.586682497157688e-13 * v8)
	v13 := float64(1.6058531370931902e-10 * v3)
	v15 := v13 + -2.505210623088241e-08
	v16 := v11 + v15
	v17 := float64(v16 * v9)
	v19 := float64(2.755731921933466e-06 * v3)
	v21 := v19 + -0.0001984126984126506
	v22 := float64(v21 * v8)
	v24 := float64(0.008333333333333331 * v3)
	v26 := v24 + -0.16666666666666666
	v27 := v22 + v26
	v28 := v17 + v27
	v29 := float64(v3 * r)
	v30 := float64(v28 * v29)
	v31 := float64(tail * v7)
	v32 := v30 + v31
	v33 := v32 + r
	v34 := float64(v3 * v3)
	v35 := float64(v34 * v34)
	v37 := float64(-1.1382611119025487e-11 * v3)
	v39 := v37 + 2.0876145972635077e-09
	v40 := float64(v39 * v35)
	v42 := float64(-2.755731727031051e-07 * v3)
	v44 := v42 + 2.480158729876295e-05
	v45 := float64(v44 * v34)
	v47 := float64(-0.0013888888888887395 * v3)
	v49 := v47 + 0.041666666666666664
	v50 := v45 + v49
	v51 := v40 + v50
	v53 := 1.0 - v7
	v54 := v53 - v5
	v55 := float64(r * tail)
	v56 := v54 - v55
	v57 := float64(v3 * v3)
	v58 := float64(v51 * v57)
	v59 := v58 + v56
	v60 := v59 + v7
	v63 := math.Float64bits(quadrant) & uint64(0x1)
	v64 := uint64(0x0) - v63
	v65 := math.Float64bits(v60) & v64
	v66 := math.Float64bits(v33) &^ v64
	v67 := v65 | v66
	v68 := math.Float64bits(quadrant) << 62
	v70 := v68 & uint64(0x8000000000000000)
	v71 := v67 ^ v70
	return math.Float64frombits(v71)
}

// expWide returns Exp(x) also where it overflows or is subnormal.
func expWide(x float64) float64 {
	v2 := math.Float64bits(x) & uint64(0x7fffffffffffffff)
	v4 := 750.0 < math.Float64frombits(v2)
	v6 := math.Float64frombits(v2)
	if v4 {
		v6 = 750.0
	}
	v8 := math.Float64bits(x) & uint64(0x8000000000000000)
	v9 := math.Float64bits(v6) ^ v8
	v12 := float64(math.Float64frombits(v9) * 1.4426950408889634)
	v14 := v12 + 6755399441055744.0
	v16 := v14 + -6755399441055744.0
	v18 := float64(v16 * 0.6931471803691238)
	v19 := math.Float64frombits(v9) - v18
	v21 := float64(v16 * -1.9082149292705877e-10)
	v22 := v21 + 0.0
	v23 := v19 + v22
	v24 := float64(v23 * v23)
	v25 := float64(v24 * v24)
	v26 := float64(v25 * v25)
	v28 := float64(2.0914707069612355e-09 * v24)
	v30 := float64(2.510524515390137e-08 * v23)
	v32 := v30 + 2.7557273594799413e-07
	v33 := v28 + v32
	v34 := float64(v33 * v26)
	v36 := float64(2.755725533255441e-06 * v23)
	v38 := v36 + 2.480158732558584e-05
	v39 := float64(v38 * v24)
	v41 := float64(0.00019841269874873975 * v23)
	v43 := v41 + 0.0013888888888883737
	v44 := v39 + v43
	v45 := float64(v44 * v25)
	v47 := float64(0.00833333333332612 * v23)
	v49 := v47 + 0.04166666666666667
	v50 := float64(v49 * v24)
	v52 := float64(0.1666666666666667 * v23)
	v54 := v52 + 0.5
	v55 := v50 + v54
	v56 := v45 + v55
	v57 := v34 + v56
	v58 := float64(v23 * v23)
	v59 := float64(v57 * v58)
	v60 := v59 + v22
	v61 := v60 + v19
	v62 := math.Float64bits(v14) >> 1
	v64 := v61 + 1.0
	v65 := v62 << 52
	v66 := math.Float64bits(v64) + v65
	v68 := math.Float64bits(v14) - v62
	v69 := v68 << 52
	v70 := uint64(0x3ff0000000000000) + v69
	v71 := float64(math.Float64frombits(v66) * math.Float64frombits(v70))
	return v71
}

// logScaled returns the logarithm of x·2^shift for a normal x.
func logScaled(x, shift float64) float64 {
	v3 := math.Float64bits(x) + uint64(0x95f619980c433)
	v4 := v3 >> 52
	v6 := v4 | uint64(0x4330000000000000)
	v8 := math.Float64frombits(v6) + -4503599627371519.0
	v10 := v3 & uint64(0xfffffffffffff)
	v12 := v10 + uint64(0x3fe6a09e667f3bcd)
	v14 := math.Float64frombits(v12) + -1.0
	v15 := v8 + shift
	v17 := v14 + 2.0
	v18 := v14 / v17
	v19 := float64(v18 * v18)
	v21 := float64(v14 * 0.5)
	v22 := float64(v21 * v14)
	v23 := float64(v19 * v19)
	v24 := float64(v23 * v23)
	v26 := float64(0.1461703754883715 * v23)
	v28 := float64(0.15331674030163508 * v19)
	v30 := v28 + 0.18182890556695763
	v31 := v26 + v30
	v32 := float64(v31 * v24)
	v34 := float64(0.22222211115144158 * v19)
	v36 := v34 + 0.2857142862609589
	v37 := float64(v36 * v23)
	v39 := float64(0.3999999999989924 * v19)
	v41 := v39 + 0.666666666666667
	v42 := v37 + v41
	v43 := v32 + v42
	v44 := float64(v18 * v22)
	v46 := float64(v15 * 1.9082149292705877e-10)
	v47 := v44 + v46
	v48 := v47 - v22
	v49 := float64(v18 * v19)
	v50 := float64(v43 * v49)
	v51 := v50 + v48
	v52 := v51 + v14
	v54 := float64(v15 * 0.6931471803691238)
	v55 := v52 + v54
	return v55
}

// powScaled returns (x·2^shift)^y for a positive normal x and |y| < 1e300.
func powScaled(x, shift, y float64) float64 {
	v4 := math.Float64bits(x) + uint64(0x95f619980c433)
	v5 := v4 >> 52
	v7 := v5 | uint64(0x4330000000000000)
	v9 := math.Float64frombits(v7) + -4503599627371519.0
	v11 := v4 & uint64(0xfffffffffffff)
	v13 := v11 + uint64(0x3fe6a09e667f3bcd)
	v15 := math.Float64frombits(v13) + -1.0
	v16 := v9 + shift
	v18 := v15 + 2.0
	v19 := v15 / v18
	v21 := math.Float64bits(v19) & uint64(0xfffffff000000000)
	v23 := math.Float64bits(v15) & uint64(0xfffffffff8000000)
	v24 := math.Float64frombits(v21) + math.Float64frombits(v21)
	v25 := v15 - v24
	v26 := float64(math.Float64frombits(v21) * math.Float64frombits(v23))
	v27 := v25 - v26
	v28 := v15 - math.Float64frombits(v23)
	v29 := float64(math.Float64frombits(v21) * v28)
	v30 := v27 - v29
	v31 := float64(math.Float64frombits(v21) * v15)
	v32 := v18 - v31
	v33 := v30 / v32
	v34 := float64(math.Float64frombits(v21) * math.Float64frombits(v21))
	v35 := float64(v34 * v24)
	v37 := float64(v35 * 0.3333333333333333)
	v39 := math.Float64bits(v37) & uint64(0xfffffffff8000000)
	v40 := float64(v34 * v34)
	v41 := float64(v40 * v40)
	v43 := float64(0.11723603622948171 * v34)
	v45 := v43 + 0.11706195689876644
	v46 := float64(v45 * v40)
	v48 := float64(0.1333480621210081 * v34)
	v50 := v48 + 0.15384594934597912
	v51 := v46 + v50
	v52 := float64(v51 * v41)
	v54 := float64(0.1818181833565416 * v34)
	v56 := v54 + 0.22222222221654733
	v57 := float64(v56 * v40)
	v59 := float64(0.2857142857142937 * v34)
	v61 := v59 + 0.4
	v62 := v57 + v61
	v63 := v52 + v62
	v64 := float64(v34 * v34)
	v65 := float64(v64 * math.Float64frombits(v21))
	v66 := float64(v63 * v65)
	v68 := float64(math.Float64frombits(v39) * 3.0)
	v69 := v35 - v68
	v71 := float64(v69 * 0.3333333333333333)
	v73 := float64(v16 * 1.9082149292705877e-10)
	v74 := v71 + v73
	v75 := float64(v33 * v33)
	v77 := float64(v75 * 0.6666666666666666)
	v79 := v77 + 2.0
	v80 := float64(v79 * v33)
	v81 := v74 + v80
	v83 := float64(v16 * 0.6931471803691238)
	v84 := v83 + v24
	v85 := v84 + math.Float64frombits(v39)
	v86 := v85 + v66
	v87 := v86 + v81
	v89 := math.Float64bits(v87) & uint64(0xfffffffff8000000)
	v90 := v83 - math.Float64frombits(v89)
	v91 := v90 + v24
	v92 := v91 + math.Float64frombits(v39)
	v93 := v92 + v66
	v94 := v93 + v81
	v96 := math.Float64bits(y) & uint64(0xfffffffff8000000)
	v97 := float64(math.Float64frombits(v96) * math.Float64frombits(v89))
	v98 := y - math.Float64frombits(v96)
	v99 := float64(v98 * math.Float64frombits(v89))
	v100 := float64(y * v94)
	v101 := v99 + v100
	v103 := math.Float64bits(v97) & uint64(0x7fffffffffffffff)
	v105 := math.Float64frombits(v103) < 750.0
	v107 := math.Float64bits(v97) & uint64(0x7fffffffffffffff)
	v109 := 750.0 < math.Float64frombits(v107)
	v111 := math.Float64frombits(v107)
	if v109 {
		v111 = 750.0
	}
	v113 := math.Float64bits(v97) & uint64(0x8000000000000000)
	v114 := math.Float64bits(v111) ^ v113
	v116 := 0.0
	if v105 {
		v116 = v101
	}
	v118 := float64(math.Float64frombits(v114) * 1.4426950408889634)
	v120 := v118 + 6755399441055744.0
	v122 := v120 + -6755399441055744.0
	v124 := float64(v122 * 0.6931471803691238)
	v125 := math.Float64frombits(v114) - v124
	v127 := float64(v122 * -1.9082149292705877e-10)
	v128 := v127 + v116
	v129 := v125 + v128
	v130 := float64(v129 * v129)
	v131 := float64(v130 * v130)
	v132 := float64(v131 * v131)
	v134 := float64(2.0914707069612355e-09 * v130)
	v136 := float64(2.510524515390137e-08 * v129)
	v138 := v136 + 2.7557273594799413e-07
	v139 := v134 + v138
	v140 := float64(v139 * v132)
	v142 := float64(2.755725533255441e-06 * v129)
	v144 := v142 + 2.480158732558584e-05
	v145 := float64(v144 * v130)
	v147 := float64(0.00019841269874873975 * v129)
	v149 := v147 + 0.0013888888888883737
	v150 := v145 + v149
	v151 := float64(v150 * v131)
	v153 := float64(0.00833333333332612 * v129)
	v155 := v153 + 0.04166666666666667
	v156 := float64(v155 * v130)
	v158 := float64(0.1666666666666667 * v129)
	v160 := v158 + 0.5
	v161 := v156 + v160
	v162 := v151 + v161
	v163 := v140 + v162
	v164 := float64(v129 * v129)
	v165 := float64(v163 * v164)
	v166 := v165 + v128
	v167 := v166 + v125
	v168 := math.Float64bits(v120) >> 1
	v170 := v167 + 1.0
	v171 := v168 << 52
	v172 := math.Float64bits(v170) + v171
	v174 := math.Float64bits(v120) - v168
	v175 := v174 << 52
	v176 := uint64(0x3ff0000000000000) + v175
	v177 := float64(math.Float64frombits(v172) * math.Float64frombits(v176))
	return v177
}
