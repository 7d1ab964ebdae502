\ Written by overhaul for the system "Three stations".
\ Scenario: demand 100%, safety margin 0.1, windows given.
\ Objective: reserve. Formulation: compact.
\ x_UNIT.N.P is 1 when outage N of the unit starts in week P.

Minimize
 objective: - 380 m_1 + 256 q_1 - 440 m_2 + 256 q_2 - 540 m_3 + 256 q_3 - 600 m_4 + 512 q_4 - 560 m_5
   + 512 q_5 - 480 m_6 + 256 q_6 + 452300 constant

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
 outage_1: - 150 x_South.1.1 - 100 x_Hydro.1.1 + m_1 = 0
 square_1.1: - 0.390625 m_1 + q_1 >= 0
 square_1.2: - 0.9765625 m_1 + q_1 >= -58.59375
 outage_2: - 200 x_North.1.2 - 150 x_South.1.1 - 150 x_South.1.2 - 100 x_Hydro.1.2 + m_2 = 0
 square_2.1: - 0.390625 m_2 + q_2 >= 0
 square_2.2: - 0.9765625 m_2 + q_2 >= -58.59375
 outage_3: - 200 x_North.1.2 - 200 x_North.1.3 - 150 x_South.1.2 - 150 x_South.1.3 - 100 x_Hydro.1.3
   + m_3 = 0
 square_3.1: - 0.390625 m_3 + q_3 >= 0
 square_3.2: - 0.9765625 m_3 + q_3 >= -58.59375
 square_3.3: - 1.3671875 m_3 + q_3 >= -117.1875
 square_3.4: - 1.7578125 m_3 + q_3 >= -195.3125
 outage_4: - 200 x_North.1.3 - 200 x_North.1.4 - 150 x_South.1.3 - 150 x_South.1.4 - 100 x_Hydro.1.4
   + m_4 = 0
 square_4.1: - 0.1953125 m_4 + q_4 >= 0
 square_4.2: - 0.48828125 m_4 + q_4 >= -29.296875
 square_4.3: - 0.68359375 m_4 + q_4 >= -58.59375
 square_4.4: - 0.87890625 m_4 + q_4 >= -97.65625
 outage_5: - 200 x_North.1.4 - 200 x_North.1.5 - 150 x_South.1.4 - 150 x_South.1.5 + m_5 = 0
 square_5.1: - 0.1953125 m_5 + q_5 >= 0
 square_5.2: - 0.48828125 m_5 + q_5 >= -29.296875
 square_5.3: - 0.68359375 m_5 + q_5 >= -58.59375
 square_5.4: - 0.87890625 m_5 + q_5 >= -97.65625
 outage_6: - 200 x_North.1.5 - 150 x_South.1.5 + m_6 = 0
 square_6.1: - 0.390625 m_6 + q_6 >= 0
 square_6.2: - 0.9765625 m_6 + q_6 >= -58.59375
 square_6.3: - 1.3671875 m_6 + q_6 >= -117.1875

Bounds
 0 <= m_1 <= 164
 0 <= q_1 <= 256
 0 <= m_2 <= 197
 0 <= q_2 <= 256
 0 <= m_3 <= 252
 0 <= q_3 <= 256
 0 <= m_4 <= 285
 0 <= q_4 <= 512
 0 <= m_5 <= 263
 0 <= q_5 <= 512
 0 <= m_6 <= 219
 0 <= q_6 <= 256
 constant = 1

Binaries
 x_North.1.2 x_North.1.3 x_North.1.4 x_North.1.5 x_South.1.1 x_South.1.2 x_South.1.3 x_South.1.4
 x_South.1.5 x_Hydro.1.1 x_Hydro.1.2 x_Hydro.1.3 x_Hydro.1.4

End
