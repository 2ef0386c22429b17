import { Module } from '@nestjs/common';
import { CatalogueModule } from '../catalogue/catalogue.module';
import { LoanPolicy } from './loan-policy';
import { LoanService } from './loan.service';
import { LoansController } from './loans.controller';

@Module({
  imports: [CatalogueModule],
  controllers: [LoansController],
  providers: [LoanPolicy, LoanService],
})
export class LoansModule {}
