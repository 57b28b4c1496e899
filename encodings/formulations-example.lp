\ satstow formula 1
\ format "lp"
\ instance "3465572363c194eee67f5b11b30141c896d5d81ad6b7ae1087ed80574cf4ebc9"
\ rules {"objective":"penalty","rotation":true,"loading_order":false,"singles":false,"roll":false,"segregati
\ rules on":true,"plug_side":false,"weights":[1000,200,100,50],"model":"3"}
\ tuning {"without":[],"cuts":["17"]}
\ bound null
\ legend {"lots":[["early"],["late"]],"cells":[[1,1,["fore","aft"],[[2,0],[3,1]]],[1,2,["fore","aft"],[[4,0],
\ legend [5,1]]]]}
\ checksum 0d3b50fa0404f3aa6957e22271425dc3db0315dbeea522ddcddfce3e9aff6f83
Minimize
 cost: +0 formula_cddfce3e9aff6f83
 +100 v10_E_1 +200 v11_P_1_1 +200 v12_P_1_2 +1000 v13_O_1_2
Subject To
 constant_1: +1 v1_true >= 1
 assignment_2: -1 v2_c_1_1_1 -1 v4_c_1_2_1 >= -1
 assignment_3: +1 v2_c_1_1_1 +1 v4_c_1_2_1 >= 1
 assignment_4: -1 v3_c_1_1_2 -1 v5_c_1_2_2 >= -1
 assignment_5: +1 v3_c_1_1_2 +1 v5_c_1_2_2 >= 1
 counts_6: -1 v6_t_1_1 >= 0
 counts_7: -1 v2_c_1_1_1 -1 v3_c_1_1_2 +1 v7_f_1_1 >= 0
 counts_8: +1 v2_c_1_1_1 +1 v3_c_1_1_2 -1 v7_f_1_1 >= 0
 counts_9: -1 v8_t_1_2 >= 0
 counts_10: -1 v4_c_1_2_1 -1 v5_c_1_2_2 +1 v9_f_1_2 >= 0
 counts_11: +1 v4_c_1_2_1 +1 v5_c_1_2_2 -1 v9_f_1_2 >= 0
 support_12: -1 v6_t_1_1 -1 v7_f_1_1 >= -1
 support_13: -1 v8_t_1_2 -1 v9_f_1_2 >= -1
 support_14: +1 v6_t_1_1 +1 v7_f_1_1 -1 v9_f_1_2 >= 0
 support_15: -1 v8_t_1_2 +1 v6_t_1_1 >= 0
 objective_16: -1 v2_c_1_1_1 +1 v10_E_1 >= 0
 objective_17: -1 v2_c_1_1_1 +1 v11_P_1_1 >= 0
 objective_18: -1 v3_c_1_1_2 +1 v10_E_1 >= 0
 objective_19: -1 v3_c_1_1_2 +1 v12_P_1_2 >= 0
 objective_20: -1 v4_c_1_2_1 +1 v10_E_1 >= 0
 objective_21: -1 v4_c_1_2_1 +1 v11_P_1_1 >= 0
 objective_22: -1 v5_c_1_2_2 +1 v10_E_1 >= 0
 objective_23: -1 v5_c_1_2_2 +1 v12_P_1_2 >= 0
 overstowage_24: -1 v5_c_1_2_2 -1 v14_delta_1_2_2 +1 v13_O_1_2 >= -1
 inequality_17_25: -1 v2_c_1_1_1 +1 v14_delta_1_2_2 >= 0
 stamp: formula_cddfce3e9aff6f83 = 1
Bounds
Binary
 v1_true
 v2_c_1_1_1
 v3_c_1_1_2
 v4_c_1_2_1
 v5_c_1_2_2
 v6_t_1_1
 v7_f_1_1
 v8_t_1_2
 v9_f_1_2
 v10_E_1
 v11_P_1_1
 v12_P_1_2
 v13_O_1_2
 v14_delta_1_2_2
End
