// What the runtime alone costs: the floor that start-up is measured against.
return 0;
