\ satstow formula 1
\ format "lp"
\ instance "5bfab118d610026ee307385a8832aef7707e159885518b3a84bc4d1b63c9c665"
\ rules {"objective":"fit","rotation":true,"loading_order":false,"singles":false,"roll":false,"segregation":
\ rules true,"plug_side":false,"weights":[1000,200,100,50],"model":null}
\ tuning {"without":[],"cuts":["17"]}
\ bound null
\ legend {"pieces":[{"on":[1],"shapes":[[-2,0],[2,1]],"at":[{"quantity":3},{"quantity":5}]},{"on":[1],"shapes
\ legend ":[[1,0]],"at":[{"quantity":4},{"quantity":6}]}]}
\ checksum 6d37f5f4cef83fce20ec64cbc5fc8d8cfb16d52c46ebd65c8c493e33c6acac99
Minimize
 cost: +0 formula_8c493e33c6acac99
 
Subject To
 constant_1: +1 v1_true >= 1
 bounds_2: -1 v3_x_1 -1 v2_turned_1 >= -2
 bounds_3: -1 v5_y_1 +1 v2_turned_1 >= 0
 non_overlap_4: +1 v4_x_2 -1 v3_x_1 -3 v7_left_1_2 +3 v2_turned_1 >= -2
 non_overlap_5: +1 v4_x_2 -1 v3_x_1 -4 v7_left_1_2 -4 v2_turned_1 >= -6
 non_overlap_6: +1 v3_x_1 -1 v4_x_2 -3 v8_left_2_1 >= -1
 non_overlap_7: +1 v7_left_1_2 +1 v8_left_2_1 >= 1
 mirror_8: -1 v4_x_2 >= 0
 stamp: formula_8c493e33c6acac99 = 1
Bounds
 0 <= v3_x_1 <= 2
 0 <= v4_x_2 <= 1
 0 <= v5_y_1 <= 1
 0 <= v6_y_2 <= 0
Binary
 v1_true
 v2_turned_1
 v7_left_1_2
 v8_left_2_1
End
