\ Written by overhaul for the system "Three stations".
\ Scenario: demand 100%, safety margin 0.1, windows given.
\ Objective: energy. Formulation: compact.
\ The file minimises, so its objective is energy negated.
\ The objective is approximate: straight pieces, fitted to a relative error of 0.005.
\ x_UNIT.N.P is 1 when outage N of the unit starts in week P.

Minimize
 objective: - 1099.9547616864575 w_North.1.1 - 1421.4278248918813 w_North.1.2
   - 1486.7516559747296 w_North.1.3 - 711.7635598342881 w_South.1.1 - 1095.9007783276327 w_South.1.2
   - 1133.8519726706916 w_South.1.3 - 683.3328971551136 w_Hydro.1.1 - 794.790047020793 w_Hydro.1.2
   - 845.105423055633 w_Hydro.1.3

Subject To
 window_North.1: x_North.1.2 + x_North.1.3 + x_North.1.4 + x_North.1.5 = 1
 window_South.1: x_South.1.1 + x_South.1.2 + x_South.1.3 + x_South.1.4 + x_South.1.5 = 1
 window_Hydro.1: x_Hydro.1.1 + x_Hydro.1.2 + x_Hydro.1.3 + x_Hydro.1.4 = 1
 demand_1: 150 x_South.1.1 + 100 x_Hydro.1.1 <= 164
 demand_2: 200 x_North.1.2 + 150 x_South.1.1 + 150 x_South.1.2 + 100 x_Hydro.1.2 <= 197
 demand_3: 200 x_North.1.2 + 200 x_North.1.3 + 150 x_South.1.2 + 150 x_South.1.3 + 100 x_Hydro.1.3
   <= 252
 demand_4: 200 x_North.1.3 + 200 x_North.1.4 + 150 x_South.1.3 + 150 x_South.1.4 + 100 x_Hydro.1.4
   <= 285
 demand_5: 200 x_North.1.4 + 200 x_North.1.5 + 150 x_South.1.4 + 150 x_South.1.5 <= 263
 demand_6: 200 x_North.1.5 + 150 x_South.1.5 <= 219
 crew_1: 5 x_South.1.1 + 3 x_Hydro.1.1 <= 10
 crew_2: 8 x_North.1.2 + 5 x_South.1.1 + 5 x_South.1.2 + 3 x_Hydro.1.2 <= 10
 crew_3: 4 x_North.1.2 + 8 x_North.1.3 + 5 x_South.1.2 + 5 x_South.1.3 + 3 x_Hydro.1.3 <= 10
 crew_4: 4 x_North.1.3 + 8 x_North.1.4 + 5 x_South.1.3 + 5 x_South.1.4 + 3 x_Hydro.1.4 <= 10
 crew_5: 4 x_North.1.4 + 8 x_North.1.5 + 5 x_South.1.4 + 5 x_South.1.5 <= 10
 crew_6: 4 x_North.1.5 + 5 x_South.1.5 <= 10
 exclusion_River.1: x_South.1.1 + x_Hydro.1.1 <= 1
 exclusion_River.2: x_South.1.1 + x_South.1.2 + x_Hydro.1.2 <= 1
 exclusion_River.3: x_South.1.2 + x_South.1.3 + x_Hydro.1.3 <= 1
 exclusion_River.4: x_South.1.3 + x_South.1.4 + x_Hydro.1.4 <= 1
 exclusion_River.5: x_South.1.4 + x_South.1.5 <= 1
 exclusion_River.6: x_South.1.5 <= 1
 weights_North.1: w_North.1.1 + w_North.1.2 + w_North.1.3 = 1
 segment_North.1: z_North.1.1 + z_North.1.2 = 1
 position_North.1: - 2 x_North.1.2 - 3 x_North.1.3 - 4 x_North.1.4 - 5 x_North.1.5 + w_North.1.1
   + 4 w_North.1.2 + 8 w_North.1.3 = 0
 adjacent_North.1.1: w_North.1.1 - z_North.1.1 <= 0
 adjacent_North.1.2: w_North.1.2 - z_North.1.1 - z_North.1.2 <= 0
 adjacent_North.1.3: w_North.1.3 - z_North.1.2 <= 0
 weights_South.1: w_South.1.1 + w_South.1.2 + w_South.1.3 = 1
 segment_South.1: z_South.1.1 + z_South.1.2 = 1
 position_South.1: - x_South.1.1 - 2 x_South.1.2 - 3 x_South.1.3 - 4 x_South.1.4 - 5 x_South.1.5
   + w_South.1.1 + 4 w_South.1.2 + 8 w_South.1.3 = 0
 adjacent_South.1.1: w_South.1.1 - z_South.1.1 <= 0
 adjacent_South.1.2: w_South.1.2 - z_South.1.1 - z_South.1.2 <= 0
 adjacent_South.1.3: w_South.1.3 - z_South.1.2 <= 0
 weights_Hydro.1: w_Hydro.1.1 + w_Hydro.1.2 + w_Hydro.1.3 = 1
 segment_Hydro.1: z_Hydro.1.1 + z_Hydro.1.2 = 1
 position_Hydro.1: - x_Hydro.1.1 - 2 x_Hydro.1.2 - 3 x_Hydro.1.3 - 4 x_Hydro.1.4 + w_Hydro.1.1
   + 4 w_Hydro.1.2 + 8 w_Hydro.1.3 = 0
 adjacent_Hydro.1.1: w_Hydro.1.1 - z_Hydro.1.1 <= 0
 adjacent_Hydro.1.2: w_Hydro.1.2 - z_Hydro.1.1 - z_Hydro.1.2 <= 0
 adjacent_Hydro.1.3: w_Hydro.1.3 - z_Hydro.1.2 <= 0

Bounds
 0 <= w_North.1.1 <= 1
 0 <= w_North.1.2 <= 1
 0 <= w_North.1.3 <= 1
 0 <= w_South.1.1 <= 1
 0 <= w_South.1.2 <= 1
 0 <= w_South.1.3 <= 1
 0 <= w_Hydro.1.1 <= 1
 0 <= w_Hydro.1.2 <= 1
 0 <= w_Hydro.1.3 <= 1

Binaries
 x_North.1.2 x_North.1.3 x_North.1.4 x_North.1.5 x_South.1.1 x_South.1.2 x_South.1.3 x_South.1.4
 x_South.1.5 x_Hydro.1.1 x_Hydro.1.2 x_Hydro.1.3 x_Hydro.1.4 z_North.1.1 z_North.1.2 z_South.1.1
 z_South.1.2 z_Hydro.1.1 z_Hydro.1.2

End
