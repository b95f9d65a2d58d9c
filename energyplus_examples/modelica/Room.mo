model Room "A room that a solar chimney ventilates: one node for the air, one for the walls"
  parameter Real volume(unit = "m3") = 50;
  parameter Real wallCapacity(unit = "J/K") = 3e6;
  parameter Real insideConductance(unit = "W/K") = 250 "From the air to the walls";
  parameter Real outsideConductance(unit = "W/K") = 30 "From the walls to outdoors";
  parameter Real gain(unit = "W") = 400 "People and equipment";
  constant Real airDensity(unit = "kg/m3") = 1.2;
  constant Real specificHeat(unit = "J/(kg.K)") = 1006;

  input Real ambient_temperature(unit = "degC");
  input Real mass_flow(unit = "kg/s") "From the chimney's FMU";
  input Real supply_temperature(unit = "degC") "From the chimney's FMU";
  output Real room_temperature(unit = "degC", start = 22, fixed = true) "To the chimney's FMU";
  Real wall_temperature(unit = "degC", start = 22, fixed = true);
equation
  airDensity * specificHeat * volume * der(room_temperature) = gain
    + insideConductance * (wall_temperature - room_temperature)
    + abs(mass_flow) * specificHeat * (supply_temperature - room_temperature);
  wallCapacity * der(wall_temperature) = insideConductance * (room_temperature - wall_temperature)
    + outsideConductance * (ambient_temperature - wall_temperature);
end Room;
