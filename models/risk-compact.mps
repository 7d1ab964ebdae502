* Written by overhaul for the system "Three stations".
* Scenario: demand 100%, safety margin 0.1, windows given.
* Objective: risk. Formulation: compact.
* x_UNIT.N.P is 1 when outage N of the unit starts in week P.
NAME model FREE
ROWS
 N objective
 E window_North.1
 E window_South.1
 E window_Hydro.1
 L demand_1
 L demand_2
 L demand_3
 L demand_4
 L demand_5
 L demand_6
 L crew_1
 L crew_2
 L crew_3
 L crew_4
 L crew_5
 L crew_6
 L exclusion_River.1
 L exclusion_River.2
 L exclusion_River.3
 L exclusion_River.4
 L exclusion_River.5
 L exclusion_River.6
COLUMNS
 MARKER 'MARKER' 'INTORG'
 x_North.1.2 objective 1.5
 x_North.1.2 window_North.1 1
 x_North.1.2 demand_2 200
 x_North.1.2 demand_3 200
 x_North.1.2 crew_2 8
 x_North.1.2 crew_3 4
 x_North.1.3 objective 1.625
 x_North.1.3 window_North.1 1
 x_North.1.3 demand_3 200
 x_North.1.3 demand_4 200
 x_North.1.3 crew_3 8
 x_North.1.3 crew_4 4
 x_North.1.4 objective 1.75
 x_North.1.4 window_North.1 1
 x_North.1.4 demand_4 200
 x_North.1.4 demand_5 200
 x_North.1.4 crew_4 8
 x_North.1.4 crew_5 4
 x_North.1.5 objective 1.875
 x_North.1.5 window_North.1 1
 x_North.1.5 demand_5 200
 x_North.1.5 demand_6 200
 x_North.1.5 crew_5 8
 x_North.1.5 crew_6 4
 x_South.1.1 objective 0.9375
 x_South.1.1 window_South.1 1
 x_South.1.1 demand_1 150
 x_South.1.1 demand_2 150
 x_South.1.1 crew_1 5
 x_South.1.1 crew_2 5
 x_South.1.1 exclusion_River.1 1
 x_South.1.1 exclusion_River.2 1
 x_South.1.2 objective 1.125
 x_South.1.2 window_South.1 1
 x_South.1.2 demand_2 150
 x_South.1.2 demand_3 150
 x_South.1.2 crew_2 5
 x_South.1.2 crew_3 5
 x_South.1.2 exclusion_River.2 1
 x_South.1.2 exclusion_River.3 1
 x_South.1.3 objective 1.3125
 x_South.1.3 window_South.1 1
 x_South.1.3 demand_3 150
 x_South.1.3 demand_4 150
 x_South.1.3 crew_3 5
 x_South.1.3 crew_4 5
 x_South.1.3 exclusion_River.3 1
 x_South.1.3 exclusion_River.4 1
 x_South.1.4 objective 1.5
 x_South.1.4 window_South.1 1
 x_South.1.4 demand_4 150
 x_South.1.4 demand_5 150
 x_South.1.4 crew_4 5
 x_South.1.4 crew_5 5
 x_South.1.4 exclusion_River.4 1
 x_South.1.4 exclusion_River.5 1
 x_South.1.5 objective 1.6875
 x_South.1.5 window_South.1 1
 x_South.1.5 demand_5 150
 x_South.1.5 demand_6 150
 x_South.1.5 crew_5 5
 x_South.1.5 crew_6 5
 x_South.1.5 exclusion_River.5 1
 x_South.1.5 exclusion_River.6 1
 x_Hydro.1.1 objective 0.65625
 x_Hydro.1.1 window_Hydro.1 1
 x_Hydro.1.1 demand_1 100
 x_Hydro.1.1 crew_1 3
 x_Hydro.1.1 exclusion_River.1 1
 x_Hydro.1.2 objective 0.6875
 x_Hydro.1.2 window_Hydro.1 1
 x_Hydro.1.2 demand_2 100
 x_Hydro.1.2 crew_2 3
 x_Hydro.1.2 exclusion_River.2 1
 x_Hydro.1.3 objective 0.71875
 x_Hydro.1.3 window_Hydro.1 1
 x_Hydro.1.3 demand_3 100
 x_Hydro.1.3 crew_3 3
 x_Hydro.1.3 exclusion_River.3 1
 x_Hydro.1.4 objective 0.75
 x_Hydro.1.4 window_Hydro.1 1
 x_Hydro.1.4 demand_4 100
 x_Hydro.1.4 crew_4 3
 x_Hydro.1.4 exclusion_River.4 1
 MARKER 'MARKER' 'INTEND'
RHS
 RHS window_North.1 1
 RHS window_South.1 1
 RHS window_Hydro.1 1
 RHS demand_1 164
 RHS demand_2 197
 RHS demand_3 252
 RHS demand_4 285
 RHS demand_5 263
 RHS demand_6 219
 RHS crew_1 10
 RHS crew_2 10
 RHS crew_3 10
 RHS crew_4 10
 RHS crew_5 10
 RHS crew_6 10
 RHS exclusion_River.1 1
 RHS exclusion_River.2 1
 RHS exclusion_River.3 1
 RHS exclusion_River.4 1
 RHS exclusion_River.5 1
 RHS exclusion_River.6 1
BOUNDS
 UP BOUND x_North.1.2 1
 UP BOUND x_North.1.3 1
 UP BOUND x_North.1.4 1
 UP BOUND x_North.1.5 1
 UP BOUND x_South.1.1 1
 UP BOUND x_South.1.2 1
 UP BOUND x_South.1.3 1
 UP BOUND x_South.1.4 1
 UP BOUND x_South.1.5 1
 UP BOUND x_Hydro.1.1 1
 UP BOUND x_Hydro.1.2 1
 UP BOUND x_Hydro.1.3 1
 UP BOUND x_Hydro.1.4 1
ENDATA
