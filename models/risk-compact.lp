\ Written by overhaul for the system "Three stations".
\ Scenario: demand 100%, safety margin 0.1, windows given.
\ Objective: risk. Formulation: compact.
\ x_UNIT.N.P is 1 when outage N of the unit starts in week P.

Minimize
 objective: 1.5 x_North.1.2 + 1.625 x_North.1.3 + 1.75 x_North.1.4 + 1.875 x_North.1.5
   + 0.9375 x_South.1.1 + 1.125 x_South.1.2 + 1.3125 x_South.1.3 + 1.5 x_South.1.4
   + 1.6875 x_South.1.5 + 0.65625 x_Hydro.1.1 + 0.6875 x_Hydro.1.2 + 0.71875 x_Hydro.1.3
   + 0.75 x_Hydro.1.4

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

Binaries
 x_North.1.2 x_North.1.3 x_North.1.4 x_North.1.5 x_South.1.1 x_South.1.2 x_South.1.3 x_South.1.4
 x_South.1.5 x_Hydro.1.1 x_Hydro.1.2 x_Hydro.1.3 x_Hydro.1.4

End
